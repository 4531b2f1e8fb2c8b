using Scsp.Core;
using Scsp.History.Tables;

namespace Scsp.History.Columns;

/// <summary>What a cell says of when something happened, on the hospital's clock.</summary>
internal readonly record struct When(DateOnly? Date, TimeSpan? Time, TimeSpan? Offset);

/// <summary>A column of dates or times. Whether the day or the month comes first is settled by all of it, and never guessed.</summary>
internal sealed class TimeColumn
{
    private readonly Column _column;
    private readonly bool _isDate;
    private readonly Dictionary<string, Stamp?> _parsed = [];
    private readonly List<(string Text, Stamp Stamp)> _unordered = [];

    public TimeColumn(Column column, bool isDate)
    {
        (_column, _isDate) = (column, isDate);
        HashSet<(int, int, int)> seen = [];
        foreach (var text in column.Filled)
        {
            if (StampOf(text) is { HasDate: true, Order: null } open && seen.Add(open.Numbers))
            {
                _unordered.Add((text, open));
            }
        }
    }

    /// <summary>Reads dates in the order given; else as this column shows; else as the file's other columns do.</summary>
    /// <returns>Null for a row that is blank or unreadable.</returns>
    /// <exception cref="ScspException">The order is ambiguous, or is not the one given.</exception>
    public Func<int, When?> Read(DateOrder? given, IEnumerable<TimeColumn> all)
    {
        var order =
            _unordered.Count == 0 ? DateOrder.Ymd
            : given is { } told ? Checked(told)
            : Shown() ?? Borrowed(all);
        return row =>
            StampOf(_column[row]) is not { } stamp ? null
            : !stamp.HasDate ? new When(null, stamp.Time, stamp.Offset)
            : stamp.DateIn(order) is { } date ? new When(date, stamp.Time, stamp.Offset)
            : null;
    }

    // A long log has many instants, but few dates and few times of day.
    private Stamp? StampOf(string text)
    {
        var gap = text.AsSpan(0, Math.Max(0, text.IndexOf(':'))).LastIndexOfAny(' ', 'T');
        return
            gap > 0
            && Parsed(text.AsSpan(0, gap)) is { HasDate: true, Time: null } date
            && Parsed(text.AsSpan(gap + 1)) is { HasDate: false } time
            ? date with
            {
                Time = time.Time,
                Offset = time.Offset,
            }
            : Parsed(text);
    }

    private Stamp? Parsed(ReadOnlySpan<char> text)
    {
        var known = _parsed.GetAlternateLookup<ReadOnlySpan<char>>();
        return known.TryGetValue(text, out var stamp) ? stamp : known[text] = Stamp.Parse(text.ToString(), _isDate);
    }

    private List<string> Only(DateOrder order, DateOrder rival) =>
        [
            .. _unordered
                .Where(cell => cell.Stamp.DateIn(order) is not null && cell.Stamp.DateIn(rival) is null)
                .Select(cell => cell.Text),
        ];

    private DateOrder Checked(DateOrder given) =>
        _unordered.FindAll(cell => cell.Stamp.DateIn(given) is null) is [var first, ..] wrong
        && wrong.Count * 10 > _unordered.Count
            ? throw new ScspException(
                $"{Cell.Quote(first.Text)} in {Cell.Quote(_column.Heading)} is no date in the order that --date-order gives."
            )
            : given;

    // One slip of the keyboard among many dates settles nothing.
    private DateOrder? Shown()
    {
        var (dayFirst, monthFirst) = (Only(DateOrder.Dmy, DateOrder.Mdy), Only(DateOrder.Mdy, DateOrder.Dmy));
        return dayFirst.Count > 10 * monthFirst.Count ? (MayBeYearFirst() ? null : DateOrder.Dmy)
            : monthFirst.Count > 10 * dayFirst.Count ? DateOrder.Mdy
            : dayFirst.Count == 0 ? null
            : throw new ScspException(
                $"{Cell.Quote(_column.Heading)} has both {Cell.Quote(dayFirst[0])} and {Cell.Quote(monthFirst[0])}, so its dates are in two orders. "
                    + "Export it again with one, such as 2027-03-01, or give --date-order."
            );
    }

    // In 22/01/03, 22/01/04, 22/01/05 the number that changes is hardly the year.
    private bool MayBeYearFirst() =>
        _unordered.TrueForAll(cell => cell.Stamp.DateIn(DateOrder.Ymd) is not null)
        && _unordered.DistinctBy(cell => cell.Stamp.Numbers.First).Count()
            < _unordered.DistinctBy(cell => cell.Stamp.Numbers.Third).Count();

    private DateOrder Borrowed(IEnumerable<TimeColumn> all) =>
        all.Select(other => other.Shown()).OfType<DateOrder>().Distinct().ToList() is [var only] ? only
        : _unordered.Find(cell => cell.Stamp.DateIn(DateOrder.Dmy) != cell.Stamp.DateIn(DateOrder.Mdy)).Text is { } doubtful
            ? throw new ScspException(
                $"the date {Cell.Quote(doubtful)} in {Cell.Quote(_column.Heading)} is ambiguous. "
                    + "Give --date-order dmy if the day comes first, mdy if the month does, or ymd if the year does."
            )
        : DateOrder.Dmy;
}
