using Scsp.Core;
using Scsp.History.Columns;
using Scsp.History.Tables;

namespace Scsp.History.Logs;

/// <summary>
/// Starts and ends that are counts from some origin, as de-identified logs give them. They yield only a length.
/// </summary>
internal static class Offsets
{
    private const int CellsSampled = 1000;

    /// <returns>Each row's minutes from start to end; null if the columns hold no offsets.</returns>
    /// <exception cref="ScspException">They do, their unit is not known, and no other column gives durations.</exception>
    public static Func<int, double?>? Lengths(LogTable table, double? givenUnit)
    {
        if (!table.Columns.TryGetValue(Role.Start, out var start) || !table.Columns.TryGetValue(Role.End, out var end))
        {
            return null;
        }

        var hasDurations = table.Columns.ContainsKey(Role.Actual);
        var isUnitForThem = !hasDurations && !table.Columns.ContainsKey(Role.Booked);
        var statedUnit = start.Unit ?? end.Unit;
        if (!AreOffsets(start, end, isUnitKnown: statedUnit is not null || (isUnitForThem && givenUnit is not null)))
        {
            return null;
        }

        var both = $"{Cell.Quote(start.Heading)} and {Cell.Quote(end.Heading)}";
        var unit = statedUnit ?? givenUnit;
        if (unit is null)
        {
            return hasDurations
                ? null
                : throw new ScspException(
                    $"{both} hold numbers that are not times of day. If they are counted from some origin, give their --unit."
                );
        }

        table.Notes.Add(
            $"{both} are read as {Units.NameOf(unit.Value)} from some origin. They give lengths, but no time of day."
        );
        return row => (Column.Number(end[row]) - Column.Number(start[row])) * unit;
    }

    private static bool AreOffsets(Column start, Column end, bool isUnitKnown)
    {
        var cells = start.Filled.Take(CellsSampled).Concat(end.Filled.Take(CellsSampled)).ToList();
        var numbers = cells.FindAll(cell => Column.Number(cell) is not null);
        if (numbers.Count * 2 <= cells.Count)
        {
            return false;
        }

        // 930 may be half past nine. 0930, or a spreadsheet's 0.396, can be nothing else.
        var clocks = numbers.FindAll(cell => WrittenTime.Parse(cell, isDate: false)?.Time is not null);
        var areAllClocks = clocks.Count >= 0.9 * numbers.Count;
        var areSurelyClocks = clocks.Exists(cell => cell is ['0', _, ..] || cell.Length > 4);
        return !areAllClocks || (isUnitKnown && !areSurelyClocks);
    }
}
