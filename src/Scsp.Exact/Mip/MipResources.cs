using Google.OrTools.LinearSolver;
using Scsp.Exact.Formulation;

namespace Scsp.Exact.Mip;

/// <summary>The limited resources, which the paper's program does not have, in terms of its own order variables.</summary>
internal sealed class MipResources(Solver solver, MipOrder order)
{
    public void Limit(IEnumerable<MipCase> cases)
    {
        var uses =
            from @case in cases
            from need in @case.Options.Needs.Zip(@case.Needs, (need, choice) => (need.Offers, Choice: choice))
            from offer in need.Offers
            where offer.Value.Length > 0
            select (
                Offer: offer.Value,
                MipUse: new MipUse(@case.Start, offer.Value.Offset, offer.Value.Length, 1, need.Choice.Takes(offer.Key))
            );
        foreach (var capacity in uses.GroupBy(use => use.Offer.Resource))
        {
            List<MipUse> claims =
            [
                .. capacity.Select(use => use.MipUse),
                .. capacity.Key.PartlyTaken([.. capacity.Select(use => use.Offer)]).Select(Fixed),
            ];
            if (capacity.Key.Capacity == 1)
            {
                OneAtATime(claims);
            }
            else
            {
                claims.ForEach(claim => FitsAtItsStart(claim, claims, capacity.Key.Capacity));
            }
        }
    }

    private MipUse Fixed(Taken taken) =>
        new(
            solver.MakeNumVar(taken.From, taken.From, ""),
            0,
            taken.To - taken.From,
            taken.Count,
            1 * solver.MakeNumVar(1, 1, "")
        );

    private void OneAtATime(List<MipUse> claims)
    {
        foreach (var (index, one) in claims.Index())
        {
            foreach (var other in claims.Take(index))
            {
                solver.Add(EndsBefore(one, other) + EndsBefore(other, one) >= one.Takes + other.Takes - 1);
            }
        }
    }

    // Demand rises only when a claim begins, so those are the only moments that need a limit.
    private void FitsAtItsStart(MipUse claim, List<MipUse> all, int capacity)
    {
        var others = all.FindAll(other => !ReferenceEquals(other, claim) && other.MayCoverStartOf(claim));
        var excess = others.Sum(other => other.Count) + claim.Count - capacity;
        if (excess <= 0)
        {
            return;
        }

        var covering = others.ConvertAll(other =>
        {
            var covers = solver.MakeNumVar(0, 1, "");
            var beginsLater = order.Before(claim.Start, other.Start, claim.Offset + 1 - other.Offset);
            solver.Add(covers >= other.Takes - EndsBefore(other, claim) - beginsLater);
            return other.Count * covers;
        });
        solver.Add(covering.ToArray().Sum() + claim.Count <= capacity + (excess * (1 - claim.Takes)));
    }

    private Variable EndsBefore(MipUse first, MipUse second) =>
        order.Before(first.Start, second.Start, first.Offset + first.Length - second.Offset);

    private sealed record MipUse(Variable Start, int Offset, int Length, int Count, LinearExpr Takes)
    {
        public bool MayCoverStartOf(MipUse other) =>
            Start.Lb() + Offset <= other.Start.Ub() + other.Offset
            && other.Start.Lb() + other.Offset < Start.Ub() + Offset + Length;
    }
}
