using Scsp.Core.Model;
using Scsp.Core.Time;

namespace Scsp.Core.Planning;

/// <summary>Finds the surgeon and theatre with which a case can start soonest. A tie goes to what people already expect.</summary>
internal static class Openings
{
    private const int NewTheatre = 1;
    private const int NewSurgeon = 2;

    /// <summary>At the end of a theatre's list, as the paper's heuristics append.</summary>
    /// <param name="among">Narrows the suitable theatres.</param>
    public static Booking? EndOfList(Draft draft, Case @case, Booking? before = null, Func<Theatre, bool>? among = null)
    {
        var suitable = draft.TheatresFor(@case);
        var theatres = among is null ? suitable : Array.FindAll(suitable, each => among(each.Theatre));
        return Soonest(draft, @case, theatres, before, Moment.DistantPast, append: true);
    }

    /// <summary>In any gap that is long enough.</summary>
    public static Booking? FirstGap(Draft draft, Case @case, Moment from) =>
        Soonest(draft, @case, draft.TheatresFor(@case), null, from, append: false);

    private static Booking? Soonest(
        Draft draft,
        Case @case,
        (Theatre, Timeline)[] theatres,
        Booking? before,
        Moment from,
        bool append
    )
    {
        before ??= draft.Snapshot.Published.Of(@case.Id);
        var usualSurgeon = before?.Surgeon ?? @case.Block?.Surgeon;
        var usualList = (before?.Theatre ?? @case.Block?.Theatre) is { } usualTheatre ? draft.Of(usualTheatre) : null;
        var (dayEnd, firstFree) = (draft.Today.Span.End, Moment.DistantFuture);
        Moment Free(Timeline list) => append ? list.Release(dayEnd) + @case.Setup : from;
        foreach (var (_, list) in theatres)
        {
            firstFree = Moment.Min(firstFree, Free(list));
        }

        // Only a pair that could beat the best so far is looked at closely, which keeps a large hospital quick.
        Booking? best = null;
        var bestRank = long.MaxValue;
        foreach (var surgeon in draft.Snapshot.Hospital.SurgeonsFor(@case))
        {
            var bySurgeon = surgeon.Id == usualSurgeon ? 0 : NewSurgeon;
            var leastChanges = bySurgeon + (usualList is null ? NewTheatre : 0);
            if (
                draft.EarliestStart(@case, null, surgeon, firstFree) is not { } surgeonFree
                || Rank(surgeonFree, leastChanges) >= bestRank
            )
            {
                continue;
            }

            foreach (var (theatre, list) in theatres)
            {
                var (release, changes) = (Moment.Max(surgeonFree, Free(list)), bySurgeon + (list == usualList ? 0 : NewTheatre));
                if (
                    Rank(release, changes) < bestRank
                    && draft.EarliestStart(@case, theatre.Id, surgeon, release) is { } start
                    && Rank(start, changes) < bestRank
                )
                {
                    (best, bestRank) = (new Booking(@case.Id, theatre.Id, surgeon.Id, start), Rank(start, changes));
                }
            }
        }

        return best;
    }

    // By start, then by changes.
    private static long Rank(Moment start, int changes) => (start.Minutes * (NewTheatre + NewSurgeon + 1L)) + changes;
}
