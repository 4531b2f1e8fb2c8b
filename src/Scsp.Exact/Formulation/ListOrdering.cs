using Scsp.Core.Limits;
using Scsp.Core.Model;
using Scsp.Core.Rules;

namespace Scsp.Exact.Formulation;

/// <summary>
/// List order is a preference, and no part of an objective. Neighbours that are the wrong way round swap if that is free.
/// </summary>
internal static class ListOrdering
{
    public static Plan Apply(Snapshot snapshot, DayProblem problem, Plan plan)
    {
        while (Swaps(problem, plan).FirstOrDefault(IsNoWorse) is { } better)
        {
            plan = better;
        }

        return plan;

        bool IsNoWorse(Plan swapped) =>
            problem.Score(swapped) >= problem.Score(plan) && RuleChecker.CheckBookings(snapshot, swapped).Count == 0;
    }

    // Each swap is tried with the anaesthetists and devices that the two cases have, and then with each other's.
    private static IEnumerable<Plan> Swaps(DayProblem problem, Plan plan) =>
        from list in plan.Bookings.GroupBy(booking => booking.Theatre)
        from pair in list.Zip(list.Skip(1))
        let ahead = problem.OptionsOf(pair.First)
        let behind = problem.OptionsOf(pair.Second)
        where ListOrder.IsBreach(ahead.Case, behind.Case)
        let first = pair.Second with
        {
            Start = pair.First.Start - ahead.Case.Setup + behind.Case.Setup,
        }
        let second = pair.First with
        {
            Start = first.Start + behind.Tail + ahead.Case.Setup,
        }
        let exchanged = new[] { first with { Resources = second.Resources }, second with { Resources = first.Resources } }
        from swapped in new[] { [first, second], exchanged }
        where first.Resources.Count == second.Resources.Count || swapped != exchanged
        select new Plan([.. plan.Bookings.Except([pair.First, pair.Second]), .. swapped]);
}
