using Scsp.Core.Model;

namespace Scsp.Core.Rules;

/// <summary>
/// The checker's own account of which cases may follow one another closely. A case that comes between a pair needs the usual
/// turnover from both, which leaves the pair far apart, so each pair can be judged on its own.
/// </summary>
internal sealed class Succession(Snapshot snapshot)
{
    /// <summary>No turnover reaches across more cases than this.</summary>
    private const int MostBetween = 6;

    private ILookup<CaseId, BookedGap> GapsAfter => field ??= snapshot.BookedGaps.ToLookup(gap => gap.Ahead);

    private ILookup<CaseId, Surgery> Begun => field ??= snapshot.Surgeries.ToLookup(surgery => surgery.Case.Id);

    /// <summary>Whether one case follows another by no less than people booked.</summary>
    public bool Follows(CheckedCase behind, CheckedCase ahead) =>
        snapshot.BookedGaps.Count > 0
        && Gaps(ahead, behind).Any(minutes => behind.Operating.Start >= ahead.Operating.End + minutes);

    /// <summary>Whether a case starts just when it was booked to after another, and so needs no time to set up.</summary>
    public bool FollowsAtOnce(CheckedCase behind, CheckedCase ahead) =>
        Gaps(ahead, behind).Any(minutes => behind.Operating.Start == ahead.Operating.End + minutes);

    private IEnumerable<int> Gaps(CheckedCase ahead, CheckedCase behind) =>
        Gaps(ahead, ahead.Case.Id, behind.Case.Id, 0, MostBetween)
            .Where(minutes => minutes >= 0 || ahead.Theatre != behind.Theatre);

    // The turnover of a short case's two neighbours can overlap, so gaps add up along a list.
    private IEnumerable<int> Gaps(CheckedCase first, CaseId from, CaseId to, int passed, int between)
    {
        foreach (var gap in GapsAfter[from])
        {
            if (gap.Behind == to)
            {
                yield return passed + gap.Minutes;
            }
            else if (between > 0 && EndOf(gap.Behind, first, passed + gap.Minutes) is { } ended)
            {
                foreach (var minutes in Gaps(first, gap.Behind, to, ended, between - 1))
                {
                    yield return minutes;
                }
            }
        }
    }

    // Minutes from the end of the first case to that of one between: as booked, or as it went if that was quicker.
    private int? EndOf(CaseId between, CheckedCase first, int start)
    {
        if (Begun[between].FirstOrDefault() is not { } surgery)
        {
            return start + snapshot.Find(between)?.Duration;
        }

        var booked = start + surgery.Case.Duration;
        var cameNext = Begun.Contains(first.Case.Id) && surgery.Start >= first.Operating.End + Math.Min(0, start);
        return cameNext ? Math.Min(booked, surgery.EndAsOf(snapshot.Now) - first.Operating.End) : booked;
    }
}
