using Scsp.Core;
using Scsp.History.Columns;
using Scsp.History.Tables;

namespace Scsp.History.Logs;

/// <summary>Each row's dates, times and stated lengths, from whichever columns give them.</summary>
internal sealed class RowTimes
{
    /// <summary>
    /// An end before its start, with no date of its own, is after midnight if that makes the case no longer than this.
    /// </summary>
    private static readonly TimeSpan LongestOvernight = TimeSpan.FromHours(16);

    private readonly LogTable _table;
    private readonly Dictionary<Role, Func<int, ClockReading?>> _times = [];
    private readonly Dictionary<Role, Func<int, double?>> _lengths = [];
    private readonly Func<int, double?>? _betweenOffsets;

    /// <summary>Takes the role from any column that has only its name in favour.</summary>
    /// <exception cref="ScspException">A column is ambiguous, or does not hold what it must.</exception>
    public RowTimes(LogTable table, LogOptions options)
    {
        _table = table;

        // "Scheduled time" may be a length or a time of day.
        ReassignIfTimesOfDay(Role.Booked, Role.BookedStart, options.Map);
        ReassignIfTimesOfDay(Role.Actual, Role.Start, options.Map);
        foreach (var (role, column) in table.Columns.Where(pair => pair.Key is Role.Actual or Role.Booked))
        {
            _lengths[role] = LengthColumn.Read(column, options.Unit, table.Notes);
        }

        _betweenOffsets = Offsets.Lengths(table, options.Unit);
        var times = table
            .Columns.Where(pair => pair.Key.IsTime() && !IsOffset(pair.Key))
            .ToDictionary(pair => pair.Key, pair => new TimeColumn(pair.Value, isDate: pair.Key is Role.Date or Role.CancelDate));
        foreach (var (role, column) in times)
        {
            _times[role] = column.Read(options.DateOrder, times.Values);
        }

        _times.Keys.Concat(_lengths.Keys).ToList().ForEach(role => DropIfUnreadable(role, options.Map));
        NoteDatesThatDisagree();
    }

    public IEnumerable<int> Rows => Enumerable.Range(0, _table.Lines.Count);

    /// <summary>The roles whose cell in a row is neither blank nor readable.</summary>
    public IEnumerable<Role> Unreadable(int row) => _times.Keys.Concat(_lengths.Keys).Where(role => IsUnreadable(role, row));

    public DateOnly? Date(int row) => DateIn(Role.Start, row) ?? DateIn(Role.Date, row) ?? DateIn(Role.BookedStart, row);

    public DateOnly? DateIn(Role role, int row) => At(role, row)?.Date;

    public DateTime? Start(int row)
    {
        if (_times.ContainsKey(Role.Start))
        {
            return Instant(Role.Start, row);
        }

        // A date column may give the start's time too.
        return At(Role.Date, row)?.Time > TimeSpan.Zero ? Instant(Role.Date, row) : null;
    }

    /// <summary>A bare time of day that is later than the case's start was on the day before.</summary>
    public DateTime? Arrival(int row)
    {
        var arrival = Instant(Role.Arrival, row);
        var wasDayBefore = DateIn(Role.Arrival, row) is null && arrival > Start(row);
        return wasDayBefore ? arrival?.AddDays(-1) : arrival;
    }

    /// <summary>A bare time of day that is earlier than <paramref name="earlier"/> is on the day after.</summary>
    public DateTime? InstantAfter(DateTime? earlier, Role role, int row)
    {
        var instant = Instant(role, row);
        var isNextDay = DateIn(role, row) is null && instant < earlier;
        return isNextDay ? instant?.AddDays(1) : instant;
    }

    public DateTime? Instant(Role role, int row)
    {
        var reading = At(role, row);
        var date = reading?.Date ?? Date(row);
        return date?.ToDateTime(TimeOnly.MinValue) + reading?.Time;
    }

    public double? Length(Role role, int row) => _lengths.GetValueOrDefault(role)?.Invoke(row);

    public double? Between(Role from, Role to, int row)
    {
        if (IsOffset(from))
        {
            return _betweenOffsets!(row);
        }

        // A spreadsheet shows midnight as a bare date, so one of the two may lack a time.
        if (At(from, row) is not { } start || At(to, row) is not { } end || (start.Time ?? end.Time) is null)
        {
            return null;
        }

        var clockChange = end.Offset - start.Offset ?? TimeSpan.Zero;
        var length = end.Time.GetValueOrDefault() - start.Time.GetValueOrDefault() - clockChange;
        var endsOvernight = length < TimeSpan.Zero && length + TimeSpan.FromDays(1) <= LongestOvernight;
        var datedDays = end.Date?.DayNumber - (start.Date ?? Date(row))?.DayNumber;
        var days = datedDays ?? (endsOvernight ? 1 : 0);
        return (length + TimeSpan.FromDays(days)).TotalMinutes;
    }

    /// <summary>From 11:30 to 1:15 would otherwise be read as nearly fourteen hours.</summary>
    /// <returns>Null if the clock is sound.</returns>
    public string? HalfDayClockFault()
    {
        var hours = Rows.Select(row => (Row: row, Start: At(Role.Start, row)?.Time?.Hours, End: At(Role.End, row)?.Time?.Hours));
        if (hours.Any(pair => pair.Start is 0 or > 12 || pair.End is 0 or > 12))
        {
            return null;
        }

        return hours
            .Where(pair => pair.End < pair.Start && DateIn(Role.End, pair.Row) is null)
            .Select(pair =>
                $"line {_table.Lines[pair.Row]} ends at an earlier hour than it starts, and no time is after 12:59, so the clock "
                + "seems to be a 12-hour one without AM and PM. Export the times with them, or on a 24-hour clock."
            )
            .FirstOrDefault();
    }

    private static bool IsTimeOfDay(string cell)
    {
        var written = cell.Contains(':') ? WrittenTime.Parse(cell, isDate: false) : null;
        return written?.HasDate == true || written?.Time?.TotalHours >= 7;
    }

    private bool IsOffset(Role role) => role is (Role.Start or Role.End) && _betweenOffsets is not null;

    private ClockReading? At(Role role, int row) => _times.GetValueOrDefault(role)?.Invoke(row);

    private bool IsUnreadable(Role role, int row) =>
        _table.Columns[role][row].Length > 0 && Length(role, row) is null && At(role, row) is null;

    private void ReassignIfTimesOfDay(Role length, Role time, ColumnMap map)
    {
        if (map.Names(length) || !_table.Columns.TryGetValue(length, out var column) || column.Unit is not null)
        {
            return;
        }

        var sample = column.Filled.Take(1000).ToList();
        if (sample.Count(IsTimeOfDay) * 2 > sample.Count)
        {
            _table.Columns.Remove(length);
            _table.Columns.TryAdd(time, column);
        }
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
            $"{Cell.Quote(column.Heading)} does not hold {kind}: "
                + $"line {_table.Lines[wrong[0]]} has {Cell.Quote(column[wrong[0]])}.";
        if (map.Names(role))
        {
            throw new ScspException($"{fault} Give another column for {role.Name()} in --map.");
        }

        _table.Notes.Add($"{fault} It is not used.");
        _times.Remove(role);
        _lengths.Remove(role);
        _table.Columns.Remove(role);
    }

    // A case that starts after midnight may rightly bear the date of the list before.
    private void NoteDatesThatDisagree()
    {
        int? DaysApart(int row) => DateIn(Role.Start, row)?.DayNumber - DateIn(Role.Date, row)?.DayNumber;
        var rows = Rows.Where(row => DaysApart(row) is < 0 or > 1).ToList();
        if (rows.Count > 0)
        {
            var start = Cell.Quote(_table.Columns[Role.Start].Heading);
            _table.Notes.Add(
                $"{Cell.Quote(_table.Columns[Role.Date].Heading)} disagrees with the date in {start} in {rows.Count:N0} rows, "
                    + $"first on line {_table.Lines[rows[0]]}. {start} is used."
            );
        }
    }
}
