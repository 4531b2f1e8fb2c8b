using Scsp.Core.Model;
using Scsp.Core.Time;

namespace Scsp.Core.Planning;

/// <summary>
/// Finds the surgeon and theatre with which a case can start soonest. A tie goes to a place outside other people's sessions,
/// and then to what people already expect. An elective takes a session of its own if one has room.
/// </summary>
internal static class Openings
{
    private const int NewTheatre = 1;
    private const int NewSurgeon = 2;
    private const int BreakIn = 4;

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
        (Theatre Theatre, Timeline Timeline)[] theatres,
        Booking? before,
        Moment from,
        bool append
    )
    {
        before ??= draft.Snapshot.Published.Of(@case.Id);
        var usualSurgeon = before?.Surgeon ?? @case.Block?.Surgeon;
        var usualList = (before?.Theatre ?? @case.Block?.Theatre) is { } usualTheatre ? draft.Of(usualTheatre) : null;
        Moment Free(Theatre theatre, Timeline list) => append ? draft.StartAfterList(@case, theatre.Id, list) : from;
        var wantsOwnSession = draft.Snapshot.Hospital.HasSessions && @case.Kind == CaseKind.Elective;
        if (wantsOwnSession && InOwnSession(draft, @case, theatres, from, append) is { } own)
        {
            return own;
        }

        var firstFree = Moment.DistantFuture;
        foreach (var (theatre, list) in theatres)
        {
            firstFree = Moment.Min(firstFree, Free(theatre, list));
        }

        // Only a pair that could beat the best so far is looked at closely, which keeps a large hospital quick.
        var now = draft.Snapshot.Now;
        Booking? best = null;
        var bestRank = long.MaxValue;
        foreach (var surgeon in draft.Snapshot.Hospital.SurgeonsFor(@case))
        {
            var bySurgeon = surgeon.Id == usualSurgeon ? 0 : NewSurgeon;
            var leastChanges = bySurgeon + (usualList is null ? NewTheatre : 0);
            var soonest = draft.EarliestStart(@case, null, surgeon, firstFree);
            if (soonest is not { } surgeonFree || Rank(surgeonFree, leastChanges) >= bestRank)
            {
                continue;
            }

            foreach (var (theatre, list) in theatres)
            {
                var release = Moment.Max(surgeonFree, Free(theatre, list));
                var changes = bySurgeon + (list == usualList ? 0 : NewTheatre);
                var mayWin = Rank(release, changes) < bestRank;
                if (!mayWin || draft.EarliestStart(@case, theatre.Id, surgeon, release) is not { } start)
                {
                    continue;
                }

                var breaksIn = theatre.Sessions.Count > 0 && Sessions.IsBrokenInto(theatre, @case, surgeon.Id, start, now);
                var rank = Rank(start, changes + (breaksIn ? BreakIn : 0));
                if (rank < bestRank)
                {
                    best = new Booking(@case.Id, theatre.Id, surgeon.Id, start);
                    bestRank = rank;
                }
            }
        }

        return best;
    }

    private static Booking? InOwnSession(Draft draft, Case @case, (Theatre Theatre, Timeline)[] among, Moment from, bool append)
    {
        Moment Free(Theatre theatre) => append ? draft.StartAfterList(@case, theatre.Id, draft.Of(theatre.Id)) : from;
        return Sessions.FirstOwn(draft, @case, among.Select(each => each.Theatre), Free);
    }

    // By start, then by changes.
    private static long Rank(Moment start, int changes) => (start.Minutes * (NewTheatre + NewSurgeon + BreakIn + 1L)) + changes;
}
