using Google.OrTools.Sat;
using Scsp.Core.Model;
using Scsp.Exact.Formulation;

namespace Scsp.Exact.CpSat;

/// <summary>The limited resources: each need takes one, and none is asked for more than it has.</summary>
internal sealed class IntervalResources(CpModel model)
{
    private readonly List<(Offer Offer, IntervalVar Held)> _uses = [];

    /// <returns>Whether the case takes each resource that its booking could name.</returns>
    public List<(ResourceId Id, BoolVar Taken)> Offer(IntervalCase @case)
    {
        List<(ResourceId Id, BoolVar Taken)> named = [];
        foreach (var (need, hinted) in @case.Options.Needs.Zip(@case.Options.ResourcesIn(@case.Hint)))
        {
            var takes = need.Offers.ToDictionary(offer => offer.Key, _ => model.NewBoolVar(""));
            model.AddExactlyOne([.. takes.Values, @case.Included.Not()]);
            foreach (var (id, offer) in need.Offers)
            {
                @case.Restrict(model, offer.Starts, takes[id]);
                model.AddHint(takes[id], id == hinted);
                _uses.Add(
                    (offer, model.NewOptionalFixedSizeIntervalVar(@case.Start + offer.Offset, offer.Length, takes[id], ""))
                );
            }

            named.AddRange(takes.Where(_ => !need.Need.IsPooled).Select(take => (take.Key, take.Value)));
        }

        foreach (var same in named.GroupBy(take => take.Id, take => take.Taken).Where(same => same.Count() > 1))
        {
            model.AddAtMostOne(same);
        }

        return named;
    }

    public void Limit()
    {
        foreach (var uses in _uses.Where(use => use.Offer.Length > 0).GroupBy(use => use.Offer.Resource))
        {
            var limit = model.AddCumulative(uses.Key.Capacity).AddDemands(uses.Select(use => use.Held), uses.Select(_ => 1));
            foreach (var taken in uses.Key.PartlyTaken([.. uses.Select(use => use.Offer)]))
            {
                limit.AddDemand(
                    model.NewFixedSizeIntervalVar(LinearExpr.Constant(taken.From), taken.To - taken.From, ""),
                    taken.Count
                );
            }
        }
    }
}
