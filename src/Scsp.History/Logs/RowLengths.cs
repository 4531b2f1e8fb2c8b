using Scsp.Core;
using Scsp.History.Columns;
using Scsp.History.Tables;

namespace Scsp.History.Logs;

/// <summary>Each row's real and booked length. Where a log gives one in two ways, this compares them and chooses.</summary>
internal sealed class RowLengths
{
    private readonly LogTable _table;
    private readonly RowTimes _times;
    private readonly bool _prefersTimes;

    /// <exception cref="ScspException">No column gives durations.</exception>
    public RowLengths(LogTable table, RowTimes times, ColumnMap map)
    {
        _table = table;
        _times = times;
        var hasDurations = table.Columns.ContainsKey(Role.Actual);
        if (!hasDurations && !(table.Columns.ContainsKey(Role.Start) && table.Columns.ContainsKey(Role.End)))
        {
            throw new ScspException(
                "no column holds each case's duration, nor its start and end. "
                    + $"{string.Join(' ', table.Notes)} Name them with --map."
            );
        }

        var halfDayFault = times.HalfDayClockFault();
        if (halfDayFault is not null)
        {
            table.Notes.Add(hasDurations ? $"Its times may be wrong: {halfDayFault}" : throw new ScspException(halfDayFault));
        }

        _prefersTimes = !hasDurations || CompareDurations(mayPreferTimes: !map.Names(Role.Actual) && halfDayFault is null);
        CompareBookedLengths();
    }

    /// <summary>The columns that a row's duration is expected in.</summary>
    public Role[] Sources => _prefersTimes ? [Role.Start, Role.End] : [Role.Actual];

    public double? Actual(int row) => _prefersTimes ? FromTimes(row) : Stated(row) ?? FromTimes(row);

    public double? Booked(int row) => StatedBooking(row) ?? FromBookedTimes(row);

    private double? Stated(int row) => _times.Length(Role.Actual, row);

    private double? FromTimes(int row) => _times.Between(Role.Start, Role.End, row);

    private double? StatedBooking(int row) => _times.Length(Role.Booked, row);

    private double? FromBookedTimes(int row) => _times.Between(Role.BookedStart, Role.BookedEnd, row);

    /// <returns>Whether the start and end are the better measure of how long a case holds its theatre.</returns>
    private bool CompareDurations(bool mayPreferTimes)
    {
        if (Disagreement.Find(_times.Rows, Stated, FromTimes) is not { } found)
        {
            return false;
        }

        var isTimeInRoom = UsualNames.Rank(Role.Start, _table.Columns[Role.Start].Heading) == 0;
        var prefersTimes = mayPreferTimes && found.IsSystematic && (isTimeInRoom || found.MeanBetween > found.MeanStated);
        var choice = prefersTimes
            ? $"The times are used. For the other, give --map \"actual={_table.Columns[Role.Actual].Heading}\"."
            : $"{Quoted(Role.Actual)} is used. For the times, give --map \"actual=\".";
        _table.Notes.Add($"{Describe(found, Role.Actual, Role.Start, Role.End)} {choice}");
        return prefersTimes;
    }

    private void CompareBookedLengths()
    {
        if (Disagreement.Find(_times.Rows, StatedBooking, FromBookedTimes) is { } found)
        {
            _table.Notes.Add(
                $"{Describe(found, Role.Booked, Role.BookedStart, Role.BookedEnd)} "
                    + $"{Quoted(Role.Booked)} is used. For the times, give --map \"booked=\"."
            );
        }
    }

    private string Describe(Disagreement found, Role length, Role from, Role to) =>
        $"{Quoted(length)} disagrees with {Quoted(from)} to {Quoted(to)} in {found.Rows.Count:N0} of {found.Compared:N0} rows, "
        + $"first on line {_table.Lines[found.Rows[0]]}: {found.MeanStated:F0} min against {found.MeanBetween:F0} on average.";

    private string Quoted(Role role) => Cell.Quote(_table.Columns[role].Heading);
}
