using CsCheck;
using Scsp.Core.Decisions;
using Scsp.Core.Disruptions;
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

    // CsCheck seeds only the first draw of a run, so the whole batch of hospitals is one draw, which it can shrink.
    private static void ForRandomHospitals(int count, EngineSettings settings, bool withLimits = false) =>
        Gen
            .Int.Array[count]
            .Sample(
                seeds => Array.ForEach(seeds, seed => PlayADay(seed, settings, withLimits)),
                seed: "0000hospital",
                iter: 1,
                threads: 1
            );

    private static void PlayADay(int seed, EngineSettings settings, bool withLimits)
    {
        var engine = new Engine(
            settings with
            {
                Seed = seed,
                ProtectDeadlines = seed % 2 == 0,
                ResequenceAtStartOfDay = seed % 3 == 0,
            }
        );
        var hospital = new RandomHospital(seed, withLimits);
        var (snapshot, memory) = (hospital.Begin(), EngineMemory.None);
        for (var step = 0; step < 6; step++)
        {
            var decision = engine.Decide(snapshot, memory);
            Assert.Empty(RuleChecker.CheckBookings(snapshot, decision.Plan));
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
