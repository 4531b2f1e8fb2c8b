using Scsp.Core.Decisions;
using Scsp.Core.Model;
using Scsp.Core.Optimisation;
using Scsp.Core.Optimisation.Costs;
using Scsp.Core.Optimisation.Searching;
using Scsp.Core.Rules;
using Scsp.Core.Tests.Decisions;

namespace Scsp.Core.Tests.Optimisation;

public class SearchProperties
{
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void After_any_move_or_undo_the_plan_is_feasible_and_its_running_cost_is_that_of_a_full_recomputation(bool withLimits)
    {
        var (rules, kept) = (new SearchRules(Weights.Balanced, []), 0);
        foreach (var (seed, snapshot, _, _) in Days(new() { SearchEffort = 0 }, 60, withLimits))
        {
            var repaired = new Plan([.. OptimisingPolicy.SimpleRepair(snapshot).Bookings]);
            var addOns = Shortlist.For(snapshot, repaired, [.. snapshot.Hospital.Theatres.Select(theatre => theatre.Id)]);
            var table = new Timetable(new Problem(snapshot, rules, repaired, addOns));
            var (random, free) = (new SeededRandom(seed), Array.FindAll(table.Problem.Jobs, job => !job.IsHeld));
            var moves = new Moves(table, random);
            for (var step = 0; step < 40 && free.Length > 0; step++)
            {
                var mark = table.Mark;
                moves.Change(free[random.Next(free.Length)]);
                if (table.Settle(mark.Slots) && random.Next(4) > 0)
                {
                    kept++;
                }
                else
                {
                    table.UndoTo(mark);
                }

                var plan = table.ToPlan();
                Assert.Empty(RuleChecker.CheckBookings(snapshot, plan));
                Assert.Equal(new Timetable(new Problem(snapshot, rules, plan, [])).Cost, table.Cost);
            }
        }

        Assert.True(kept > 2000);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_decision_is_no_worse_than_the_simple_repair_and_deciding_again_changes_nothing(bool withLimits)
    {
        var (settings, improved) = (new EngineSettings { FreezeMinutes = 30, ProtectDeadlines = true }, 0);
        foreach (
            var (seed, snapshot, decision, engine) in Days(settings with { SearchEffort = 60 }, 150, withLimits)
                .Where(day => day.Decision.IsUpdate)
        )
        {
            Assert.True(decision.Cost!.After.Total <= decision.Cost.Before.Total + 0.05);
            improved += decision.Cost.After.Total < decision.Cost.Before.Total - 1 ? 1 : 0;

            var called = decision.Plan.Bookings.Select(booking => snapshot.Waiting.Find(booking.Case)).OfType<Case>().ToList();
            var published = snapshot with
            {
                Cases = [.. snapshot.Cases, .. called],
                Published = decision.Plan,
                Waiting = called.Aggregate(snapshot.Waiting, (list, addOn) => list.Without(addOn.Id)),
            };
            var again = engine.Decide(published, decision.Memory, force: true).Changes;
            Assert.True(again.Count == 0, $"Hospital {seed}: {string.Join(" | ", again.Select(change => change.Reason))}");
        }

        Assert.True(improved > 100);
    }

    [Fact]
    public void What_is_pinned_or_frozen_moves_only_if_the_simple_repair_moves_it()
    {
        foreach (var (_, snapshot, decision, _) in Days(new() { FreezeMinutes = 60, SearchEffort = 60 }, 150, withLimits: false))
        {
            var held = OptimisingPolicy
                .SimpleRepair(snapshot)
                .Bookings.Where(booking =>
                    snapshot.Published.Contains(booking)
                    && (booking.Start < snapshot.Now + 60 || snapshot.Find(booking.Case)!.Pinned)
                );
            Assert.All(held, booking => Assert.Contains(booking, decision.Plan.Bookings));
        }
    }

    private static IEnumerable<(int Seed, Snapshot Snapshot, Decision Decision, Engine Engine)> Days(
        EngineSettings settings,
        int count,
        bool withLimits
    )
    {
        for (var seed = 0; seed < count; seed++)
        {
            var (hospital, engine) = (new RandomHospital(seed, withLimits), new Engine(settings));
            var (snapshot, memory) = (hospital.Begin(), EngineMemory.None);
            for (var step = 0; step < 4; step++)
            {
                var decision = engine.Decide(snapshot, memory);
                yield return (seed, snapshot, decision, engine);
                (snapshot, memory) = (hospital.Advance(snapshot, decision.Plan), decision.Memory);
            }
        }
    }
}
