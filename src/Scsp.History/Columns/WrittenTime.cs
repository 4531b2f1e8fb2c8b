using System.Globalization;
using System.Text.RegularExpressions;

namespace Scsp.History.Columns;

internal enum DateOrder
{
    Dmy,
    Mdy,
    Ymd,
}

/// <summary>A cell that gives a date, a time of day or both, before it is known in which order its date is written.</summary>
/// <param name="Numbers">The date's three, as written; all zero if it has none.</param>
/// <param name="Order">Null unless the cell itself shows it, by a leading year or a month's name.</param>
/// <param name="Offset">From UTC, if given.</param>
internal readonly partial record struct WrittenTime(
    (int First, int Second, int Third) Numbers,
    DateOrder? Order,
    TimeSpan? Time,
    TimeSpan? Offset = null
)
{
    private const int LongestText = 80;

    private static readonly string[] Compact = ["yyyyMMddHHmm", "yyyyMMddHHmmss"];

    public bool HasDate => Numbers != default;

    /// <param name="isDate">Whether a bare number is more likely a date than a time.</param>
    public static WrittenTime? Parse(string text, bool isDate)
    {
        if (text.Length > LongestText)
        {
            return null;
        }

        var numeric = Column.Number(text) is { } number ? FromNumber(text, number, isDate) : null;
        if (numeric is not null)
        {
            return numeric;
        }

        var clock = Clock().Match(text);
        var date = (clock.Success ? text.Remove(clock.Index, clock.Length) : text).TrimEnd(' ', ',', ':');
        date = date is [.., >= '0' and <= '9', 'T'] ? date[..^1] : date;
        if (!clock.Success)
        {
            return date.Length == 0 ? null : FromDate(date);
        }

        var dated = date.Length == 0 ? default(WrittenTime) : FromDate(date);
        var time = TimeOf(clock.Groups);
        return dated is null || time is null ? null : dated.Value with { Time = time, Offset = OffsetOf(clock.Groups) };
    }

    /// <summary>Null if there is no such day.</summary>
    public DateOnly? DateIn(DateOrder order)
    {
        var (year, month, day) = (Order ?? order) switch
        {
            DateOrder.Dmy => (Numbers.Third, Numbers.Second, Numbers.First),
            DateOrder.Mdy => (Numbers.Third, Numbers.First, Numbers.Second),
            _ => Numbers,
        };
        year += year switch
        {
            < 70 => 2000,
            < 100 => 1900,
            _ => 0,
        };
        return year is >= 1950 and < 2300 && month is >= 1 and <= 12 && day >= 1 && day <= DateTime.DaysInMonth(year, month)
            ? new(year, month, day)
            : null;
    }

    // 20220103, 202201030705, a spreadsheet's count of days, its fraction of one, 0705 or 7.05.
    private static WrittenTime? FromNumber(string text, double number, bool isDate) =>
        number switch
        {
            >= 19500101 and < 23000000 when double.IsInteger(number) => new WrittenTime(
                ((int)number / 10_000, (int)number / 100 % 100, (int)number % 100),
                DateOrder.Ymd,
                null
            ),
            >= 1e11 when DateTime.TryParseExact(text, Compact, CultureInfo.InvariantCulture, default, out var instant) =>
                new WrittenTime((instant.Year, instant.Month, instant.Day), DateOrder.Ymd, instant.TimeOfDay),
            >= 20_000 and < 80_000 when DateTime.FromOADate(number) is var date => new WrittenTime(
                (date.Year, date.Month, date.Day),
                DateOrder.Ymd,
                double.IsInteger(number) ? null : TimeSpan.FromSeconds(Math.Round(date.TimeOfDay.TotalSeconds))
            ),
            _ when isDate => null,
            > 0 and < 1 when text.Length != 4 => new WrittenTime(
                default,
                null,
                TimeSpan.FromSeconds(Math.Round(number * 86_400))
            ),
            >= 0 and <= 2400 when text.All(char.IsAsciiDigit) && number % 100 < 60 => new WrittenTime(
                default,
                null,
                new TimeSpan((int)number / 100, (int)number % 100, 0)
            ),
            _ => null,
        };

    private static WrittenTime? FromDate(string text)
    {
        if (Numeric().Match(text) is { Success: true, Groups: var parts })
        {
            return new WrittenTime(
                (Whole(parts["a"]), Whole(parts["b"]), Whole(parts["c"])),
                parts["a"].Length == 4 ? DateOrder.Ymd : null,
                null
            );
        }

        // Two numbers beside the month's name, or the parser would supply this year.
        text = Digits().Replace(Ordinal().Replace(text, ""), " $0 ").Replace("Sept ", "Sep ", StringComparison.OrdinalIgnoreCase);
        return
            Digits().Count(text) == 2
            && text.Any(char.IsLetter)
            && DateOnly.TryParse(text, CultureInfo.InvariantCulture, out var date)
            ? new WrittenTime((date.Year, date.Month, date.Day), DateOrder.Ymd, null)
            : null;
    }

    private static TimeSpan? TimeOf(GroupCollection parts)
    {
        var hour = Whole(parts["h"]);
        var half = parts["half"].Value.ToUpperInvariant();
        var time = new TimeSpan(
            half == "" || hour > 12 ? hour : (hour % 12) + (half == "P" ? 12 : 0),
            Whole(parts["m"]),
            Whole(parts["s"])
        );
        return time.TotalHours <= 24 && !(half == "A" && hour > 12) ? time : null;
    }

    private static TimeSpan? OffsetOf(GroupCollection parts) =>
        parts["zone"].Success
            ? new TimeSpan(Whole(parts["zh"]), Whole(parts["zm"]), 0) * (parts["zone"].Value[0] == '-' ? -1 : 1)
            : null;

    private static int Whole(Group digits) => digits.Success ? int.Parse(digits.ValueSpan, CultureInfo.InvariantCulture) : 0;

    [GeneratedRegex(
        """
            (?<=^|[ T:]) (?<h>[0-9]{1,2})
            ( [:.h](?<m>[0-5][0-9]) ([:.](?<s>[0-5][0-9])([.,][0-9]+)?)? (?![0-9]) (\ ?(?<half>[ap])\.?\ ?m\.?)?
            | \ ?(?<half>[ap])\.?m\.? )
            (\ ?(?<zone>Z|UTC|GMT|[+-](?<zh>[01][0-9]):?(?<zm>[0-5][0-9])?))? $ (?<!^[0-9]{1,2}\.[0-9]{2}\.[0-9]{2})
            """,
        RegexOptions.IgnoreCase | RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture
    )]
    private static partial Regex Clock();

    [GeneratedRegex(
        @"^([a-z]{2,9}[.,]? )?(?<a>[0-9]{4}|[0-9]{1,2})[-/.年] ?(?<b>[0-9]{1,2})[-/.月] ?(?<c>[0-9]{4}|[0-9]{1,2})[.日]?$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Numeric();

    [GeneratedRegex("(?<=[0-9])(st|nd|rd|th)", RegexOptions.IgnoreCase)]
    private static partial Regex Ordinal();

    [GeneratedRegex("[0-9]+")]
    private static partial Regex Digits();
}
