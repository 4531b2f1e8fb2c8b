using Scsp.Core.Time;
using Scsp.History.Calibration;
using Scsp.History.Logs;

namespace Scsp.History.Replays;

/// <summary>An elective's booked time.</summary>
/// <param name="Earliest">The soonest that a policy may start it.</param>
/// <param name="Ahead">The case booked before it on its list, if any.</param>
/// <param name="Gap">The minutes booked between the two.</param>
internal sealed record ListedStart(Moment Start, Moment Earliest, LoggedCase? Ahead, int Gap);

/// <summary>The lists as they stood each morning: as the log has them booked, or else as they probably were.</summary>
internal static class BookedLists
{
    /// <summary>The default of <c>Scheduling:BringForwardMinutes</c>.</summary>
    public const int BringForwardMinutes = 60;

    /// <param name="cases">In order of start.</param>
    /// <returns>Each elective's time, by its line.</returns>
    public static Dictionary<int, ListedStart> Of(IEnumerable<LoggedCase> cases, int turnover, Func<LoggedCase, int> expected)
    {
        Dictionary<int, ListedStart> times = [];
        foreach (var list in cases.Where(@case => !@case.IsNonElective).GroupBy(@case => (@case.SiteAndTheatre, @case.Date)))
        {
            // Where people changed the order, the times go with the places, so that a policy is neither blamed nor credited.
            var logged = new Queue<Moment>(
                list.Where(HasBookedStart).Select(@case => LogClock.At(@case.BookedStart!.Value)).Order()
            );
            LoggedCase? ahead = null;
            var aheadEnds = Moment.DistantPast;
            var listOpens = Moment.DistantPast;
            foreach (var @case in list)
            {
                var followsOn = (@case.Start - ahead?.End)?.TotalMinutes <= UsualDay.LongestTurnover;
                var presumed = followsOn ? aheadEnds + turnover : LogClock.At(@case.Start!.Value);
                var start = HasBookedStart(@case) ? logged.Dequeue() : presumed;
                start = ahead is null ? start : Moment.Max(start, times[ahead.Line].Start + 1);

                // After a long break, or with another surgeon, come people who are not there any sooner.
                var beginsList = ahead?.Surgeon != @case.Surgeon || start - aheadEnds > UsualDay.LongestTurnover;
                listOpens = beginsList ? start : listOpens;
                times[@case.Line] = new(start, Moment.Max(listOpens, start - BringForwardMinutes), ahead, start - aheadEnds);
                ahead = @case;
                aheadEnds = start + (@case.Traits.Booked ?? expected(@case));
            }
        }

        return times;
    }

    /// <summary>A time that was booked for another day says nothing of this one.</summary>
    public static bool HasBookedStart(LoggedCase @case) => @case.BookedStart?.Date == @case.Start!.Value.Date;
}
