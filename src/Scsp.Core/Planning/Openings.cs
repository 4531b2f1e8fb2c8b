using Scsp.Core.Model;
using Scsp.Core.Time;

namespace Scsp.Core.Planning;

/// <summary>Finds the surgeon and theatre with which a case can start soonest. A tie goes to what people already expect.</summary>
internal static class Openings
{
    /// <summary>At the end of a theatre's list, as the paper's heuristics append.</summary>
    public static Booking? EndOfList(Draft draft, Case @case, IEnumerable<Theatre> theatres, Booking? before = null) =>
        Soonest(draft, @case, theatres, before, Moment.DistantPast, append: true);

    /// <summary>In any gap that is long enough.</summary>
    public static Booking? FirstGap(Draft draft, Case @case, Moment from) =>
        Soonest(draft, @case, draft.Snapshot.Hospital.TheatresFor(@case), null, from, append: false);

    private static Booking? Soonest(Draft draft, Case @case, IEnumerable<Theatre> theatres, Booking? before, Moment from, bool append)
    {
        before ??= draft.Snapshot.Published.Of(@case.Id);
        var (usualTheatre, usualSurgeon) = (before?.Theatre ?? @case.Block?.Theatre, before?.Surgeon ?? @case.Block?.Surgeon);
        Booking? best = null;
        var bestRank = (Start: Moment.DistantFuture, Changes: 0);
        foreach (var surgeon in draft.Snapshot.Hospital.SurgeonsFor(@case))
        {
            if (draft.EarliestStart(@case, null, surgeon, from) is not { } surgeonFree || surgeonFree > bestRank.Start)
            {
                continue;
            }

            foreach (var theatre in theatres)
            {
                var changes = (surgeon.Id == usualSurgeon ? 0 : 2) + (theatre.Id == usualTheatre ? 0 : 1);
                if ((surgeonFree, changes).CompareTo(bestRank) >= 0)
                {
                    continue;
                }

                var release = append ? Moment.Max(surgeonFree, draft.EndOfList(theatre.Id) + @case.Setup) : surgeonFree;
                if (release <= bestRank.Start
                    && draft.EarliestStart(@case, theatre.Id, surgeon, release) is { } start
                    && (start, changes).CompareTo(bestRank) < 0)
                {
                    (best, bestRank) = (new Booking(@case.Id, theatre.Id, surgeon.Id, start), (start, changes));
                }
            }
        }

        return best;
    }
}
