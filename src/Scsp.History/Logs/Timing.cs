using Scsp.Core;
using Scsp.History.Columns;
using Scsp.History.Tables;

namespace Scsp.History.Logs;

/// <summary>Each row's dates, times and lengths, from whichever columns give them.</summary>
internal sealed class Timing
{
    /// <summary>
    /// An end before its start, with no date of its own, is after midnight if that makes the case no longer than this.
    /// </summary>
    private static readonly TimeSpan LongestOvernight = TimeSpan.FromHours(16);

    private readonly LogTable _table;
    private readonly Dictionary<Role, Func<int, When?>> _times = [];
    private readonly Dictionary<Role, Func<int, double?>> _lengths = [];

    /// <summary>Takes the role from any column that has only its name in favour.</summary>
    /// <exception cref="ScspException">A column is ambiguous, or does not hold what it must.</exception>
    public Timing(LogTable table, LogOptions options)
    {
        _table = table;

        // "Scheduled time" may be a length or a time of day.
        if (table.Columns.TryGetValue(Role.Booked, out var booked) && !options.Map.Names(Role.Booked) && HoldsTimesOfDay(booked))
        {
            table.Columns.Remove(Role.Booked);
            table.Columns.TryAdd(Role.BookedStart, booked);
        }

        if (table.Columns.TryGetValue(Role.Actual, out var actual) && !options.Map.Names(Role.Actual) && HoldsTimesOfDay(actual))
        {
            table.Columns.Remove(Role.Actual);
            table.Columns.TryAdd(Role.Start, actual);
        }

        foreach (var (role, column) in table.Columns.Where(pair => pair.Key is Role.Actual or Role.Booked))
        {
            _lengths[role] = LengthColumn.Read(column, options.Unit, table.Notes);
        }

        var times = table
            .Columns.Where(pair =>
                pair.Key is Role.Date or Role.Start or Role.End or Role.BookedStart or Role.BookedEnd or Role.Arrival
            )
            .ToDictionary(pair => pair.Key, pair => new TimeColumn(pair.Value, isDate: pair.Key == Role.Date));
        foreach (var (role, column) in times)
        {
            _times[role] = column.Read(options.DateOrder, times.Values);
        }

        _times.Keys.Concat(_lengths.Keys).ToList().ForEach(role => DropIfUnreadable(role, options.Map));
        if (!_lengths.ContainsKey(Role.Actual) && !(_times.ContainsKey(Role.Start) && _times.ContainsKey(Role.End)))
        {
            throw new ScspException(
                $"no column holds each case's duration, nor its start and end. {string.Join(' ', table.Notes)} Name them with --map."
            );
        }

        RefuseHalfDayClock();
    }

    private IEnumerable<int> Rows => Enumerable.Range(0, _table.Lines.Count);

    /// <summary>The roles whose cell in a row is neither blank nor readable.</summary>
    public IEnumerable<Role> Unreadable(int row) => _times.Keys.Concat(_lengths.Keys).Where(role => IsUnreadable(role, row));

    public DateOnly? Date(int row) => At(Role.Start, row)?.Date ?? At(Role.Date, row)?.Date ?? At(Role.BookedStart, row)?.Date;

    /// <summary>A date column may give the start's time too.</summary>
    public DateTime? Start(int row) =>
        _times.ContainsKey(Role.Start) ? Instant(Role.Start, row)
        : At(Role.Date, row)?.Time > TimeSpan.Zero ? Instant(Role.Date, row)
        : null;

    public DateTime? Instant(Role role, int row) =>
        At(role, row) is { Time: { } time } when && (when.Date ?? Date(row)) is { } date
            ? date.ToDateTime(TimeOnly.MinValue) + time
            : null;

    public double? Actual(int row) =>
        _lengths.TryGetValue(Role.Actual, out var read) ? read(row) : Between(Role.Start, Role.End, row);

    public double? Booked(int row) =>
        _lengths.TryGetValue(Role.Booked, out var read) ? read(row) : Between(Role.BookedStart, Role.BookedEnd, row);

    private static bool HoldsTimesOfDay(Column column)
    {
        var sample = column.Filled.Take(1000).ToList();
        var clocks = sample.Count(cell =>
            cell.Contains(':') && Stamp.Parse(cell, isDate: false) is { } stamp && (stamp.HasDate || stamp.Time?.TotalHours >= 7)
        );
        return column.Unit is null && clocks * 2 > sample.Count;
    }

    private When? At(Role role, int row) => _times.GetValueOrDefault(role)?.Invoke(row);

    private bool IsUnreadable(Role role, int row) =>
        _table.Columns[role][row].Length > 0
        && (_lengths.TryGetValue(role, out var length) ? length(row) is null : At(role, row) is null);

    // A spreadsheet shows midnight as a bare date.
    private double? Between(Role from, Role to, int row)
    {
        if (At(from, row) is not { } start || At(to, row) is not { } end || (start.Time ?? end.Time) is null)
        {
            return null;
        }

        var length = end.Time.GetValueOrDefault() - start.Time.GetValueOrDefault() - (end.Offset - start.Offset ?? TimeSpan.Zero);
        var overnight = length + TimeSpan.FromDays(1);
        return (
            end.Date?.DayNumber - (start.Date ?? Date(row))?.DayNumber is { } days ? length + TimeSpan.FromDays(days)
            : length < TimeSpan.Zero && overnight <= LongestOvernight ? overnight
            : length
        ).TotalMinutes;
    }

    private void DropIfUnreadable(Role role, ColumnMap map)
    {
        var column = _table.Columns[role];
        var wrong = Rows.Where(row => IsUnreadable(role, row)).ToList();
        if (wrong.Count * 2 <= column.Filled.Count())
        {
            return;
        }

        var kind = _lengths.ContainsKey(role) ? "lengths of time" : "dates or times";
        var fault =
            $"{Cell.Quote(column.Heading)} does not hold {kind}: line {_table.Lines[wrong[0]]} has {Cell.Quote(column[wrong[0]])}.";
        _table.Notes.Add(
            map.Names(role)
                ? throw new ScspException($"{fault} Give another column for {role.Name()} in --map.")
                : $"{fault} It is not used."
        );
        _ = (_times.Remove(role), _lengths.Remove(role), _table.Columns.Remove(role));
    }

    // From 11:30 to 1:15 would otherwise be read as nearly fourteen hours.
    private void RefuseHalfDayClock()
    {
        var clocks = Rows.Select(row => (Row: row, Start: At(Role.Start, row)?.Time?.Hours, End: At(Role.End, row)?.Time?.Hours));
        if (
            !_lengths.ContainsKey(Role.Actual)
            && !clocks.Any(pair => pair.Start is 0 or > 12 || pair.End is 0 or > 12)
            && clocks.Where(pair => pair.End < pair.Start && At(Role.End, pair.Row)?.Date is null).Take(1).ToList() is [var first]
        )
        {
            throw new ScspException(
                $"line {_table.Lines[first.Row]} ends at an earlier hour than it starts, and no time is after 12:59, so the clock seems to be "
                    + "a 12-hour one without AM and PM. Export the times with them, or on a 24-hour clock."
            );
        }
    }
}
