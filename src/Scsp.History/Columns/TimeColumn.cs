using Scsp.Core;
using Scsp.History.Tables;

namespace Scsp.History.Columns;

/// <summary>What a cell says of when something happened, on the hospital's clock.</summary>
internal readonly record struct ClockReading(DateOnly? Date, TimeSpan? Time, TimeSpan? Offset);

/// <summary>
/// A column of dates or times. Whether the day or the month comes first is settled by all of it, and never guessed.
/// </summary>
internal sealed class TimeColumn
{
    private readonly Column _column;
    private readonly bool _isDate;
    private readonly Dictionary<string, WrittenTime?> _parsed = [];
    private readonly List<(string Text, WrittenTime Written)> _unordered = [];

    public TimeColumn(Column column, bool isDate)
    {
        _column = column;
        _isDate = isDate;
        HashSet<(int, int, int)> seen = [];
        foreach (var text in column.Filled)
        {
            if (WrittenIn(text) is { HasDate: true, Order: null } open && seen.Add(open.Numbers))
            {
                _unordered.Add((text, open));
            }
        }
    }

    /// <summary>Reads dates in the order given; else as this column shows; else as the file's other columns do.</summary>
    /// <returns>Null for a row that is blank or unreadable.</returns>
    /// <exception cref="ScspException">The order is ambiguous, or is not the one given.</exception>
    public Func<int, ClockReading?> Read(DateOrder? given, IEnumerable<TimeColumn> all)
    {
        var order = OrderOf(given, all);
        return row => WrittenIn(_column[row]) is { } written ? ReadingOf(written, order) : null;
    }

    private static ClockReading? ReadingOf(WrittenTime written, DateOrder order)
    {
        var date = written.HasDate ? written.DateIn(order) : null;
        return written.HasDate && date is null ? null : new ClockReading(date, written.Time, written.Offset);
    }

    private DateOrder OrderOf(DateOrder? given, IEnumerable<TimeColumn> all)
    {
        if (_unordered.Count == 0)
        {
            return DateOrder.Ymd;
        }

        return given is { } told ? Checked(told) : Shown() ?? Borrowed(all);
    }

    // A long log has many instants, but few dates and few times of day.
    private WrittenTime? WrittenIn(string text)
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

    private WrittenTime? Parsed(ReadOnlySpan<char> text)
    {
        var known = _parsed.GetAlternateLookup<ReadOnlySpan<char>>();
        return known.TryGetValue(text, out var written) ? written : known[text] = WrittenTime.Parse(text.ToString(), _isDate);
    }

    private List<string> Only(DateOrder order, DateOrder rival) =>
        [
            .. _unordered
                .Where(cell => cell.Written.DateIn(order) is not null && cell.Written.DateIn(rival) is null)
                .Select(cell => cell.Text),
        ];

    private DateOrder Checked(DateOrder given)
    {
        var wrong = _unordered.FindAll(cell => cell.Written.DateIn(given) is null);
        if (wrong.Count * 10 > _unordered.Count)
        {
            throw new ScspException(
                $"{Cell.Quote(wrong[0].Text)} in {Cell.Quote(_column.Heading)} is no date in the order that --date-order gives."
            );
        }

        return given;
    }

    // One slip of the keyboard among many dates settles nothing.
    private DateOrder? Shown()
    {
        var dayFirst = Only(DateOrder.Dmy, DateOrder.Mdy);
        var monthFirst = Only(DateOrder.Mdy, DateOrder.Dmy);
        if (dayFirst.Count > 10 * monthFirst.Count)
        {
            return MayBeYearFirst() ? null : DateOrder.Dmy;
        }

        if (monthFirst.Count > 10 * dayFirst.Count)
        {
            return DateOrder.Mdy;
        }

        return dayFirst.Count == 0
            ? null
            : throw new ScspException(
                $"{Cell.Quote(_column.Heading)} has both {Cell.Quote(dayFirst[0])} and {Cell.Quote(monthFirst[0])}, so its dates "
                    + "are in two orders. Export it again with one, such as 2027-03-01, or give --date-order."
            );
    }

    // In 22/01/03, 22/01/04, 22/01/05 the number that changes is hardly the year.
    private bool MayBeYearFirst() =>
        _unordered.TrueForAll(cell => cell.Written.DateIn(DateOrder.Ymd) is not null)
        && _unordered.DistinctBy(cell => cell.Written.Numbers.First).Count()
            < _unordered.DistinctBy(cell => cell.Written.Numbers.Third).Count();

    private DateOrder Borrowed(IEnumerable<TimeColumn> all)
    {
        var shown = all.Select(other => other.Shown()).OfType<DateOrder>().Distinct().ToList();
        if (shown is [var only])
        {
            return only;
        }

        var doubtful = _unordered.Find(cell => cell.Written.DateIn(DateOrder.Dmy) != cell.Written.DateIn(DateOrder.Mdy)).Text;
        return doubtful is null
            ? DateOrder.Dmy
            : throw new ScspException(
                $"the date {Cell.Quote(doubtful)} in {Cell.Quote(_column.Heading)} is ambiguous. "
                    + "Give --date-order dmy if the day comes first, mdy if the month does, or ymd if the year does."
            );
    }
}
