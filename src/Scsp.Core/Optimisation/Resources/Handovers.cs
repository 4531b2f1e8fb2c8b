using Scsp.Core.Limits;
using Scsp.Core.Model;
using Scsp.Core.Planning;
using Scsp.Core.Time;

namespace Scsp.Core.Optimisation.Resources;

/// <summary>
/// Where a case follows another as people booked it, it takes over the resources that they share. The search keeps to the
/// handovers of the plan from which it starts, and <see cref="SplitPairs"/> sees to any that it breaks up.
/// </summary>
internal sealed class Handovers(Snapshot snapshot, Plan plan, BookedTurnover turnover)
{
    private ILookup<CaseId, Surgery> Begun => field ??= snapshot.Surgeries.ToLookup(surgery => surgery.Case.Id);

    /// <summary>Minutes from the start of a case until it needs a place of its own in one of some resources.</summary>
    /// <param name="usual">The same if nothing is handed over.</param>
    public int Offset(Case @case, SearchResource[] options, int usual)
    {
        if (!turnover.Concerns(@case.Id) || plan.Of(@case.Id) is not { } booking)
        {
            return usual;
        }

        var own = Use.Of(booking, @case, snapshot.Hospital).Select(use => use.Resource.Id);
        var shared = options.Select(option => option.Resource.Id).Intersect(own).ToHashSet();
        var offset = usual;
        foreach (var (partner, gap) in turnover.AheadOf(@case.Id))
        {
            foreach (var (end, use) in UsesOf(partner).Where(each => shared.Contains(each.Use.Resource.Id)))
            {
                offset = Math.Max(offset, use.Time.End - end - gap);
            }
        }

        return offset;
    }

    // Each with the end of the surgery.
    private IEnumerable<(Moment End, Use Use)> UsesOf(CaseId id)
    {
        if (plan.Of(id) is { } booking && snapshot.Find(id) is { } @case)
        {
            return Use.Of(booking, @case, snapshot.Hospital).Select(use => (booking.Start + @case.Duration, use));
        }

        return Begun[id].SelectMany(surgery => Use.Of(surgery, snapshot), (surgery, use) => (surgery.EndAsOf(snapshot.Now), use));
    }
}
