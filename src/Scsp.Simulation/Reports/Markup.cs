using System.Globalization;
using System.Net;
using System.Runtime.CompilerServices;
using System.Text;

namespace Scsp.Simulation.Reports;

/// <summary>HTML or SVG. Whatever is put into it is escaped unless it is markup itself, so users' text stays text.</summary>
internal sealed class Markup
{
    private readonly string _text;

    private Markup(string text) => _text = text;

    public static Markup Empty { get; } = new("");

    public static Markup Of(Builder markup) => new(markup.Text.ToString());

    /// <summary>For text that ships with the product.</summary>
    public static Markup Trusted(string text) => new(text);

    public override string ToString() => _text;

    [InterpolatedStringHandler]
    internal readonly struct Builder(int literalLength, int formattedCount)
    {
        public StringBuilder Text { get; } = new(literalLength + (8 * formattedCount));

        public void AppendLiteral(string literal) => Text.Append(literal);

        public void AppendFormatted(string text) => Text.Append(WebUtility.HtmlEncode(text));

        public void AppendFormatted(double number) => Text.Append(number.ToString("0.##", CultureInfo.InvariantCulture));

        public void AppendFormatted(Markup markup) => Text.Append(markup._text);

        public void AppendFormatted(IEnumerable<Markup> parts) => Text.AppendJoin('\n', parts);
    }
}
