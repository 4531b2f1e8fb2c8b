using Scsp.Core.Decisions;
using Scsp.Core.Model;
using Scsp.Core.Optimisation.Searching;
using Scsp.Core.Time;

namespace Scsp.Core.Optimisation;

/// <summary>
/// Says when a list will probably run so late that an elective is lost, and which to postpone. A person decides.
/// </summary>
internal static class Postponements
{
    private const int LongWaitMinutes = 60;

    /// <param name="tolerance">Minutes past closing that the hospital puts up with.</param>
    public static List<Flag> Suggest(Timetable table, int tolerance)
    {
        var (snapshot, today) = (table.Problem.Snapshot, table.Problem.Today);
        List<Flag> flags = [];
        foreach (var theatre in table.Problem.Theatres)
        {
            var closing = theatre.Theatre!.OpenOn(today).End;
            var limit = closing.Minutes + tolerance;
            var electives = table.ListOf(theatre).Where(job => IsDaytimeElective(job, closing)).ToList();
            if (electives is not [.., var last] || table[last].Late.ShareAbove(limit - EndOf(last)) <= 0.5)
            {
                continue;
            }

            // The least urgent case that saves enough time; failing that, the one that saves most.
            var excess = EndOf(last) + table[last].Late.Median() - limit;
            var free = electives.FindAll(job => !snapshot.IsHeld(job.Case) && IsUnbrokenFrom(job, last));
            if ((free.Where(job => job.Length >= excess).MaxBy(job => job.Due) ?? free.MaxBy(job => job.Length)) is { } chosen)
            {
                var name = snapshot.Hospital.NameOf(new TheatreId(theatre.Id));
                flags.Add(
                    new(
                        FlagKind.OvertimeRisk,
                        chosen.Case.Id,
                        $"The list in {name} will probably run past {snapshot.Describe(new(limit))}. "
                            + $"Consider postponing this case, which would save {chosen.Length} min"
                    )
                );
            }
        }

        return flags;

        int EndOf(Job job) => table[job].Place.Start - job.Setup + job.Length;

        // An elective that people booked for the evening was never meant to end by closing.
        bool IsDaytimeElective(Job job, Moment closing) =>
            job is { IsUrgent: false, IsOptional: false }
            && table[job].Place.Start < today.Span.End.Minutes
            && (job.Case.Allowed.Start < closing || job.Published is null);

        // Time saved ahead of a long wait is no time saved.
        bool IsUnbrokenFrom(Job job, Job last) =>
            job == last
            || (
                table.Behind(job) is { Case.Pinned: false } next
                && table[next].Place.Start - next.Setup - EndOf(job) < LongWaitMinutes
                && IsUnbrokenFrom(next, last)
            );
    }
}
