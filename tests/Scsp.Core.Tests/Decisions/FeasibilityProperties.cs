using CsCheck;
using Scsp.Core.Decisions;
using Scsp.Core.Disruptions;
using Scsp.Core.Model;
using Scsp.Core.Reactions;
using Scsp.Core.Rules;

namespace Scsp.Core.Tests.Decisions;

public class FeasibilityProperties
{
    public static TheoryData<string, string, string> EveryReactionUnderEveryStrategy =>
        [
            .. from policy in PaperStrategies.Names
            from row in ReactionTable.Choices
            from reaction in row.Value
            select (policy, Disruption.CodeOf(row.Key), reaction.ToString()),
        ];

    [Theory]
    [MemberData(nameof(EveryReactionUnderEveryStrategy))]
    public void Every_reaction_leaves_a_plan_that_the_checker_passes(string policy, string disruption, string reaction) =>
        ForRandomHospitals(
            25,
            new()
            {
                Policy = policy,
                Reactions = new() { [disruption] = new() { [reaction] = 1 } },
            }
        );

    [Theory]
    [MemberData(nameof(EngineTests.AllPolicies), MemberType = typeof(EngineTests))]
    public void Every_policy_leaves_a_plan_that_the_checker_passes(string policy) =>
        ForRandomHospitals(200, new() { Policy = policy, SearchEffort = 60 });

    [Theory]
    [MemberData(nameof(EngineTests.AllPolicies), MemberType = typeof(EngineTests))]
    public void Every_policy_keeps_every_limit(string policy) =>
        ForRandomHospitals(200, new() { Policy = policy, SearchEffort = 60 }, withLimits: true);

    [Theory]
    [MemberData(nameof(EngineTests.AllPolicies), MemberType = typeof(EngineTests))]
    public void Every_policy_keeps_to_teams_sites_hours_sessions_and_booked_gaps(string policy)
    {
        ForRandomHospitals(200, new() { Policy = policy, SearchEffort = 60 }, asInLife: true);
        ForRandomHospitals(200, new() { Policy = policy, SearchEffort = 60 }, withLimits: true, asInLife: true);
    }

    [Theory]
    [MemberData(nameof(EngineTests.AllPolicies), MemberType = typeof(EngineTests))]
    public void A_first_look_at_a_workable_hospital_moves_nobody(string policy)
    {
        var engine = new Engine(new() { Policy = policy, SearchEffort = 60 });
        foreach (var seed in Enumerable.Range(0, 300))
        {
            var hospital = new RandomHospital(seed, withLimits: seed % 2 == 0, asInLife: true);
            var morning = hospital.Begin();
            var snapshot = Workable(hospital.Advance(morning, engine.Decide(morning, EngineMemory.None).Plan));
            var first = engine.Decide(snapshot, EngineMemory.None, force: true);
            Assert.Equal((seed, 0), (seed, first.Changes.Count(change => change.Before is not null)));
            Assert.Equal(snapshot.Published.Bookings, engine.Decide(snapshot, first.Memory, force: true).Plan.Bookings);
        }
    }

    // Leaves out whatever is news.
    private static Snapshot Workable(Snapshot snapshot)
    {
        var broken = RuleChecker.Check(snapshot, snapshot.Published).Select(violation => violation.Case).ToHashSet();
        var workable = snapshot with
        {
            Cases = [.. snapshot.Cases.Where(each => !broken.Contains(each.Id)).Select(each => each with { ReturnTo = null })],
            Published = new([.. snapshot.Published.Bookings.Where(booking => !broken.Contains(booking.Case))]),
            Cancelled = [],
            Waiting = WaitingList.Empty,
        };
        return broken.Count == 0 ? workable : Workable(workable);
    }

    // CsCheck seeds only the first draw of a run, so the whole batch of hospitals is one draw, which it can shrink.
    private static void ForRandomHospitals(int count, EngineSettings settings, bool withLimits = false, bool asInLife = false) =>
        Gen
            .Int.Array[count]
            .Sample(
                seeds => Array.ForEach(seeds, seed => PlayADay(seed, settings, new(seed, withLimits, asInLife))),
                seed: "0000hospital",
                iter: 1,
                threads: 1
            );

    private static void PlayADay(int seed, EngineSettings settings, RandomHospital hospital)
    {
        var engine = new Engine(
            settings with
            {
                Seed = seed,
                ProtectDeadlines = seed % 2 == 0,
                ResequenceAtStartOfDay = seed % 3 == 0,
            }
        );
        var (snapshot, memory) = (hospital.Begin(), EngineMemory.None);
        for (var step = 0; step < 6; step++)
        {
            var decision = engine.Decide(snapshot, memory);
            Assert.Empty(engine.Check(snapshot, decision.Plan));
            Assert.Equal(
                decision.Plan.Bookings,
                engine.Decide(snapshot with { Cases = [.. snapshot.Cases.Reverse()] }, memory).Plan.Bookings
            );
            if (decision.IsUpdate)
            {
                var flagged = decision.Flags.Where(flag => flag.Kind == FlagKind.CannotBePlaced).Select(flag => flag.Case);
                Assert.Equal(snapshot.Cases.Select(@case => @case.Id).Where(id => decision.Plan.Of(id) is null), flagged);
            }

            (snapshot, memory) = (hospital.Advance(snapshot, decision.Plan), decision.Memory);
        }
    }
}
