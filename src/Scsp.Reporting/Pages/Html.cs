using System.Globalization;
using System.Net;
using System.Runtime.CompilerServices;
using System.Text;

namespace Scsp.Reporting.Pages;

/// <summary>
/// A piece of a page, written as an interpolated string. Whatever fills a hole is escaped unless it is such a piece itself,
/// and a plain string does not convert to one, so users' text stays text.
/// </summary>
[InterpolatedStringHandler]
internal sealed class Html(int literalLength, int formattedCount)
{
    private readonly StringBuilder _text = new(literalLength + (4 * formattedCount));

    public static Html None => new(0, 0);

    /// <summary>Says which type is meant, where the compiler cannot tell.</summary>
    public static Html Of(Html html) => html;

    public void AppendLiteral(string markup) => _text.Append(markup);

    public void AppendFormatted(string? text) => _text.Append(WebUtility.HtmlEncode(text));

    // A year's charts hold a million numbers, and a custom format is several times slower than this.
    public void AppendFormatted(double value)
    {
        var tenths = (long)Math.Round(10 * value, MidpointRounding.AwayFromZero);
        var (whole, tenth) = Math.DivRem(Math.Abs(tenths), 10);
        _text.Append(tenths < 0 ? "-" : "").Append(whole);
        if (tenth > 0)
        {
            _text.Append('.').Append(tenth);
        }
    }

    public void AppendFormatted(IFormattable value, string format = "0.#") =>
        AppendFormatted(value.ToString(format, CultureInfo.InvariantCulture));

    public void AppendFormatted(Html piece) => _text.Append(piece._text);

    public void AppendFormatted(IEnumerable<Html> pieces)
    {
        foreach (var piece in pieces)
        {
            AppendFormatted(piece);
        }
    }

    public override string ToString() => _text.ToString();
}
