using Scsp.Core.Decisions;
using Scsp.Core.Model;
using Scsp.Core.Optimisation.Searching;
using Scsp.Core.Time;

namespace Scsp.Core.Optimisation;

/// <summary>
/// Says when a list will probably run so late that an elective is lost, and which to postpone. A person decides.
/// </summary>
/// <param name="tolerance">Minutes past closing that the hospital puts up with.</param>
/// <param name="without">The plan that would follow if a booking were cancelled.</param>
internal sealed class Postponements(Timetable table, int tolerance, Func<Booking, Timetable> without)
{
    private const int LongWaitMinutes = 60;

    /// <summary>No patient is sent home to save less.</summary>
    private const int LeastSavingMinutes = 15;

    private readonly Snapshot _snapshot = table.Problem.Snapshot;
    private readonly TheatreDay _today = table.Problem.Today;

    /// <param name="earlier">A case that was named before is named again, unless another would save twice as much.</param>
    public List<Flag> Suggest(IReadOnlyList<Flag> earlier)
    {
        var named = earlier.Select(flag => flag.Case).ToHashSet();
        return [.. table.Problem.Theatres.Select(theatre => For(theatre.Theatre!, named)).OfType<Flag>()];
    }

    private static int EndOf(Job job, Timetable plan) => plan[job].Place.Start - job.Setup + job.Length;

    private Flag? For(Theatre theatre, HashSet<CaseId> named)
    {
        var limit = theatre.OpenOn(_today).End + tolerance;
        var end = LikelyEnd(theatre, table);
        if (end <= limit)
        {
            return null;
        }

        var electives = DaytimeElectives(theatre, table);
        var free = electives.FindAll(job =>
            !job.Case.WasPostponed && !_snapshot.IsHeld(job.Case) && IsUnbrokenFrom(job, electives[^1])
        );
        var best = FirstThatSaves(Candidates(free, end - limit));
        var standing = FirstThatSaves(free.Where(job => named.Contains(job.Case.Id) && job != best?.Job));
        if ((2 * standing?.Minutes >= (best?.Minutes ?? 0) ? standing : best) is not { } saving)
        {
            return null;
        }

        var reason =
            $"The list in {theatre.Name} will probably run past {_snapshot.Describe(limit)}. "
            + $"Consider postponing this case, which would save {saving.Minutes} min";
        return new(FlagKind.OvertimeRisk, saving.Job.Case.Id, reason);

        TimeSaved? FirstThatSaves(IEnumerable<Job> jobs) =>
            jobs.Select(job => new TimeSaved(job, end - LikelyEnd(theatre, without(table.Problem.BookingOf(job, table[job])))))
                .FirstOrDefault(each => each.Minutes >= LeastSavingMinutes);
    }

    // The least urgent case that is long enough, or else the longest; and if the rest could not close up behind it, the last.
    private static IEnumerable<Job> Candidates(List<Job> free, int excess)
    {
        var leastUrgent = free.Where(job => job.Length >= excess).MaxBy(job => job.Due);
        Job?[] candidates = [leastUrgent ?? free.MaxBy(job => job.Length), free.LastOrDefault()];
        return candidates.OfType<Job>().Distinct();
    }

    // Time before closing is no saving, so a list never counts as ending sooner than that.
    private Moment LikelyEnd(Theatre theatre, Timetable plan)
    {
        var closing = theatre.OpenOn(_today).End;
        var diary = plan.Problem.Diaries.Of(theatre.Id);
        var end = DaytimeElectives(theatre, plan) is [.., var last]
            ? EndOf(last, plan) + plan[last].Late.Median()
            : diary.BusyUntil + diary.Late.Median();
        return Moment.Max(closing, end is { } minutes ? new(minutes) : closing);
    }

    // An elective that people booked for the evening was never meant to end by closing.
    private List<Job> DaytimeElectives(Theatre theatre, Timetable plan) =>
        [
            .. from job in plan.ListOf(plan.Problem.Diaries.Of(theatre.Id))
            where !job.IsUrgent && !job.IsOptional && plan[job].Place.Start < _today.Span.End.Minutes
            where job.Case.Allowed.Start < theatre.OpenOn(_today).End || job.Published is null
            select job,
        ];

    // Time saved ahead of a long wait is no time saved.
    private bool IsUnbrokenFrom(Job job, Job last)
    {
        if (job == last || table.Behind(job) is not { Case.Pinned: false } next)
        {
            return job == last;
        }

        var wait = table[next].Place.Start - next.Setup - EndOf(job, table);
        return wait < LongWaitMinutes && IsUnbrokenFrom(next, last);
    }

    private sealed record TimeSaved(Job Job, int Minutes);
}
