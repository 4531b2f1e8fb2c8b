using System.Runtime.InteropServices;
using Scsp.Core.Model;
using Scsp.Core.Time;

namespace Scsp.Core.Planning;

/// <summary>The planners' table of the gaps that people booked, for each pair of cases whose turnover could overlap.</summary>
internal sealed class BookedTurnover
{
    /// <summary>A short case's neighbours are close too, so gaps are added up across this many cases.</summary>
    private const int MostBetween = 6;

    private static readonly BookedTurnover None = new();
    private static readonly Dictionary<CaseId, int> Nobody = [];

    private readonly Dictionary<CaseId, Dictionary<CaseId, int>> _aheadOf = [];
    private readonly HashSet<CaseId> _paired = [];

    public static BookedTurnover Of(Snapshot snapshot)
    {
        if (snapshot.BookedGaps.Count == 0)
        {
            return None;
        }

        var table = new BookedTurnover();
        var gapsAfter = snapshot.BookedGaps.ToLookup(gap => gap.Ahead);
        var begun = snapshot.Surgeries.DistinctBy(surgery => surgery.Case.Id).ToDictionary(surgery => surgery.Case.Id);
        foreach (var first in gapsAfter)
        {
            Follow(first.Key, first.Key, 0, MostBetween);
        }

        return table;

        void Follow(CaseId first, CaseId last, int passed, int between)
        {
            foreach (var gap in gapsAfter[last].Where(gap => gap.Behind != first))
            {
                var minutes = passed + gap.Minutes;
                if (table.Shorten(first, gap.Behind, minutes) && between > 0 && Across(first, gap.Behind, minutes) is { } ended)
                {
                    Follow(first, gap.Behind, ended, between - 1);
                }
            }
        }

        // From the end of the first case to the end of a later one, which may have been quicker than it was booked to be.
        int? Across(CaseId first, CaseId later, int gap)
        {
            var ahead = begun.GetValueOrDefault(first);
            var behind = begun.GetValueOrDefault(later);
            var booked = gap + (behind?.Case ?? snapshot.Find(later))?.Duration;
            var firstEnd = ahead?.EndAsOf(snapshot.Now);
            var cameNext = behind?.Start >= firstEnd + Math.Min(0, gap);
            return cameNext ? Math.Min(booked!.Value, behind!.EndAsOf(snapshot.Now) - firstEnd!.Value) : booked;
        }
    }

    /// <summary>Whether a case is one of any pair.</summary>
    public bool Concerns(CaseId id) => _paired.Count > 0 && _paired.Contains(id);

    /// <summary>The cases that one may follow closely, each with its gap.</summary>
    public IReadOnlyDictionary<CaseId, int> AheadOf(CaseId id) => _aheadOf.GetValueOrDefault(id, Nobody);

    /// <summary>The least time from the end of one surgery to the start of another; null if the usual turnover holds.</summary>
    public int? Gap(CaseId ahead, CaseId behind, bool inOneTheatre) =>
        AheadOf(behind).TryGetValue(ahead, out var minutes) && (minutes >= 0 || !inOneTheatre) ? minutes : null;

    /// <summary>Whether one case follows another by no less than people booked.</summary>
    public bool Follows(TimedCase behind, TimedCase ahead) => behind.Time.Start >= StartAfter(ahead, behind.Case, behind.Theatre);

    /// <summary>When a case may start on the heels of another; null if the usual turnover holds.</summary>
    public Moment? StartAfter(TimedCase ahead, CaseId behind, TheatreId? theatre) =>
        ahead.Time.End + Gap(ahead.Case, behind, ahead.Theatre == theatre);

    private bool Shorten(CaseId ahead, CaseId behind, int minutes)
    {
        var gaps = CollectionsMarshal.GetValueRefOrAddDefault(_aheadOf, behind, out _) ??= [];
        if (gaps.TryGetValue(ahead, out var known) && known <= minutes)
        {
            return false;
        }

        gaps[ahead] = minutes;
        _paired.UnionWith([ahead, behind]);
        return true;
    }
}

/// <summary>Where and when a case is on the table, or might be.</summary>
/// <param name="Theatre">Null if it is still open.</param>
internal readonly record struct TimedCase(CaseId Case, TheatreId? Theatre, Window Time);
