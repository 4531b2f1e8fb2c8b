using System.Globalization;
using System.Text.RegularExpressions;

namespace Scsp.History.Tables;

/// <summary>What any cell needs before it is read as a name, a length or a time.</summary>
internal static partial class Cell
{
    private const int LongestQuote = 40;

    private static readonly HashSet<string> Blanks = new(StringComparer.OrdinalIgnoreCase)
    {
        "null",
        "(null)",
        "<null>",
        "[null]",
        "\\N",
        "nil",
        "none",
        "na",
        "n/a",
        "n.a.",
        "<na>",
        "nan",
        "nat",
        "-",
        "--",
        "---",
        "–",
        "—",
        ".",
        "?",
        "blank",
        "(blank)",
        "empty",
        "missing",
        "unknown",
        "not recorded",
        "not known",
        "not available",
        "not applicable",
        "not specified",
        "tbc",
        "tbd",
        "#N/A",
        "#VALUE!",
        "#REF!",
        "#DIV/0!",
        "#NUM!",
        "#NAME?",
        "#NULL!",
    };

    /// <summary>In plain characters and trimmed; empty if it is a word for "nothing".</summary>
    public static string Clean(string cell)
    {
        var text = (cell.AsSpan().ContainsAnyExceptInRange(' ', '~') ? string.Concat(cell.Select(Plain)) : cell).Trim();

        // ="0123" is how an export stops Excel from dropping zeros.
        text = text is ['=', '"', .. var inner, '"'] ? inner.Trim() : text;
        return Blanks.Contains(text) ? "" : text;
    }

    /// <summary>A name or code, with a whole number written as one even if a spreadsheet made it 12.0 or 1.2E+01.</summary>
    public static string Label(string cell) =>
        Decorated().IsMatch(cell)
        && double.Parse(cell.Replace(',', '.'), CultureInfo.InvariantCulture) is var number
        && double.IsInteger(number)
            ? number.ToString("0", CultureInfo.InvariantCulture)
            : cell;

    /// <summary>For a message: short, and on one line.</summary>
    public static string Quote(string cell)
    {
        var shown = string.Concat(cell.Take(LongestQuote).Select(letter => char.IsControl(letter) ? ' ' : letter));
        return cell.Length > LongestQuote ? $"'{shown}…'" : $"'{shown}'";
    }

    private static string Plain(char letter) =>
        letter switch
        {
            >= '\uff01' and <= '\uff5e' => $"{(char)(letter - 0xFEE0)}",
            '\ufeff' or '\u200b' or '\u200e' or '\u200f' or '\u00ad' => "",
            '\u2212' => "-",
            not '\n' when char.IsWhiteSpace(letter) || char.IsControl(letter) => " ",
            _ => $"{letter}",
        };

    [GeneratedRegex(@"^[0-9]+(?:[.,]0+|(?:[.,][0-9]+)?[eE]\+[0-9]{1,2})$")]
    private static partial Regex Decorated();
}
