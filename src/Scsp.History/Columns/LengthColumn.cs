using System.Globalization;
using System.Text.RegularExpressions;
using Scsp.Core;
using Scsp.History.Tables;

namespace Scsp.History.Columns;

/// <summary>Reads lengths of time: 90, 1,5 under "hours", 1:30, 90 min, 1h 30m.</summary>
internal static partial class LengthColumn
{
    /// <returns>Each row's minutes; null if blank or unreadable.</returns>
    /// <exception cref="ScspException">The column does not show whether a mark is a decimal point.</exception>
    public static Func<int, double?> Read(Column column, double? givenUnit, List<string> notes)
    {
        var thousands = ThousandsMark(column, column.Unit ?? givenUnit);
        double? Number(string text) =>
            Column.Number(Grouped().IsMatch(text) ? text.Replace(thousands, "").Replace(" ", "").Replace("'", "") : text);
        var unit = column.Unit
            ?? givenUnit
            ?? Guess(column, [.. column.Filled.Select(Number).OfType<double>().Where(number => number > 0).Order()], notes);
        return column.Read(text => Number(text) * unit ?? Clock(text) ?? Spelled(text, Number));
    }

    /// <summary>One length on its own, where a bare number is minutes; null if it is none.</summary>
    public static double? Minutes(string text) => Column.Number(text) ?? Clock(text) ?? Spelled(text, Column.Number);

    // No theatre's typical case takes five minutes, or ten hours.
    private static double Guess(Column column, List<double> sorted, List<string> notes)
    {
        var (unit, name) = (sorted.Count == 0 ? 60 : sorted[sorted.Count / 2]) switch
        {
            < 0.25 => (Units.Day, "fractions of a day"),
            < 5 when sorted[sorted.Count * 99 / 100] <= 24 => (Units.Hour, "hours"),
            > 600 => (Units.Second, "seconds"),
            _ => (Units.Minute, null),
        };
        if (name is not null)
        {
            notes.Add(
                $"{Cell.Quote(column.Heading)} states no unit, and by its size is read as {name}. If that is wrong, give --unit."
            );
        }

        return unit;
    }

    // 1,250 is a long case among whole minutes, and an hour and a quarter among 0,5 and 2,75.
    private static string ThousandsMark(Column column, double? unit)
    {
        const string None = " ";
        var numbers = column.Filled.Distinct().Select(value => Amount().Match(value).Groups["number"].Value).ToList();
        if (numbers.Find(number => Grouped().IsMatch(number) && number.AsSpan().ContainsAny(',', '.')) is not { } doubtful)
        {
            return None;
        }

        var mark = doubtful[doubtful.AsSpan().IndexOfAny(',', '.')];
        var marked = numbers.FindAll(number => number.Contains(mark));
        var areMostMarked = marked.Count > numbers.Count / 2;
        var hasLongWholePart = marked.Exists(number => number.IndexOf(mark) > 1);
        var isDecimal =
            unit == Units.Hour
            || marked.Exists(number => !Grouped().IsMatch(number))
            || (unit != Units.Second && areMostMarked && hasLongWholePart);
        if (isDecimal)
        {
            return None;
        }

        var hasWholeMinutes = numbers.Select(Column.Number).Any(number => number > 24 && double.IsInteger(number.Value));
        return unit is not null || !areMostMarked || hasWholeMinutes
            ? $"{mark}"
            : throw new ScspException(
                $"{Cell.Quote(doubtful)} in {Cell.Quote(column.Heading)} may have a decimal or a thousands mark. Give --unit."
            );
    }

    private static double? Clock(string text) =>
        HoursAndMinutes().Match(text) is { Success: true, Groups: var parts }
            ? (Whole(parts["d"]) * Units.Day)
                + (Whole(parts["h"]) * Units.Hour)
                + Whole(parts["m"])
                + (Whole(parts["s"]) * Units.Second)
            : null;

    private static int Whole(Group digits) => digits.Success ? int.Parse(digits.ValueSpan, CultureInfo.InvariantCulture) : 0;

    // "1h30" leaves out its last unit, and "PT1H30M" is ISO 8601.
    private static double? Spelled(string text, Func<string, double?> number)
    {
        if (Amount().Match(text) is not { Success: true } match)
        {
            return null;
        }

        var units = match.Groups["unit"].Captures.Select(unit => Units.Named(unit.Value)).ToList();
        units[^1] ??= units is [Units.Hour, _] && match.Groups["unit"].Length == 0 ? Units.Minute : null;
        return match
            .Groups["number"]
            .Captures.Zip(units, (amount, unit) => number(amount.Value) * unit)
            .Aggregate((sum, part) => sum + part);
    }

    [GeneratedRegex(@"^[1-9][0-9]{0,2}(?<mark>[., '])[0-9]{3}(\k<mark>[0-9]{3})*((?!\k<mark>)[.,][0-9]+)?$")]
    private static partial Regex Grouped();

    [GeneratedRegex(@"^((?<d>[0-9]) days? )?(?<h>[0-9]{1,3}):(?<m>[0-5][0-9])(:(?<s>[0-5][0-9])(\.[0-9]+)?)?$")]
    private static partial Regex HoursAndMinutes();

    [GeneratedRegex(@"^(PT)?((?<number>(?>[0-9][0-9.,]*)) ?(?<unit>(?>[a-z]*))\.? ?){1,3}$", RegexOptions.IgnoreCase)]
    private static partial Regex Amount();
}
