using Scsp.Core.Decisions;
using Scsp.Core.Model;
using Scsp.Core.Updates;
using static Scsp.Core.Tests.Ward;

namespace Scsp.Core.Tests.Decisions;

public class EngineTests
{
    public static TheoryData<string> AllPolicies => [.. Policies.Names];

    [Theory]
    [MemberData(nameof(AllPolicies))]
    public void A_sound_list_is_left_alone(string policy)
    {
        var snapshot = WithOneList().Elective("d", "T2", "S2", "16:45").Waiting("w", 60).Snapshot;
        Assert.Empty(new Engine(new() { Policy = policy }).Decide(snapshot, EngineMemory.None, force: true).Changes);
    }

    [Theory]
    [MemberData(nameof(AllPolicies))]
    public void Live_an_emergency_goes_ahead_of_electives_to_meet_its_deadline(string policy)
    {
        var decision = WithOneList("09:30")
            .Operate("a")
            .Emergency("x", "09:30", 60, "S1")
            .Decide(new() { Policy = policy, ProtectDeadlines = true }, "09:00");
        Assert.Equal(At("10:15"), decision.Plan.Of(new("x"))!.Start);
        Assert.Equal(3, decision.Plan.Bookings.Count);
    }

    [Theory]
    [MemberData(nameof(AllPolicies))]
    public void A_pinned_booking_stays_and_the_one_that_clashes_with_it_moves(string policy)
    {
        var decision = WithOneList()
            .Elective("d", "T1", "S2", "11:00")
            .Change("d", d => d with { Pinned = true })
            .Decide(new() { Policy = policy });
        Assert.Equal(Booking("d", "T1", "S2", "11:00"), decision.Plan.Of(new("d")));
        Assert.Contains(decision.Changes, change => change.After.Case.Value == "b");
    }

    [Fact]
    public void A_disruption_gets_one_reaction_and_an_overrun_another_each_time_its_revised_end_passes()
    {
        var engine = new Engine(Reacting());
        var snapshot = WithOneList("09:45").Operate("a").Snapshot;
        var first = engine.Decide(snapshot, EngineMemory.None);
        snapshot = snapshot with { Published = first.Plan };
        Assert.False(engine.Decide(snapshot with { Now = At("09:59") }, first.Memory).IsUpdate);
        Assert.Equal("b T1 S1 10:45, c T1 S1 12:45", engine.Decide(snapshot with { Now = At("10:00") }, first.Memory).Lists());
    }

    [Fact]
    public void A_case_whose_surgeon_is_away_goes_to_another_at_the_same_time()
    {
        var ward = WithOneList()
            .Change("c", c => c with { Surgeons = [new("S1"), new("S2")] })
            .Surgeon("S1", surgeon => surgeon with { Away = [Between("12:00", "12:00+9")] });
        Assert.Equal("S1 is not available; moved to T1, 12:15, with S2", ward.Decide(Reacting()).ReasonFor("c"));
    }

    [Theory]
    [InlineData("TheatreEquipped")]
    [InlineData("TheatreInUse")]
    [InlineData("SurgeonQualified")]
    [InlineData("SurgeonAvailable")]
    public void A_case_that_cannot_be_placed_is_flagged_with_the_rule_that_blocks_it(string rule)
    {
        var ward = new Ward().Theatre("T1").Surgeon("S1").Emergency("x", "07:00");
        _ = rule switch
        {
            "TheatreEquipped" => ward.Change("x", x => x with { Specialty = new Specialty("eyes") }),
            "TheatreInUse" => ward.BreakDown("T1"),
            "SurgeonQualified" => ward.Change("x", x => x with { Surgeons = [] }),
            _ => ward.Surgeon("S1", surgeon => surgeon with { Available = [] }),
        };
        var flag = Assert.Single(ward.Decide(Reacting()).Flags);
        Assert.Equal(FlagKind.CannotBePlaced, flag.Kind);
        Assert.EndsWith($"(rule {rule})", flag.Reason);
    }

    [Fact]
    public void A_deadline_that_cannot_be_met_is_flagged() =>
        Assert.Equal(
            new Flag(FlagKind.DeadlineAtRisk, new("x"), "The case must start by 09:30, and is planned for 10:15"),
            Assert.Single(
                WithOneList("08:30")
                    .Operate("a")
                    .Emergency("x", "08:30", 60, "S1")
                    .Decide(Reacting() with { ProtectDeadlines = true })
                    .Flags
            )
        );

    [Fact]
    public void A_plan_that_breaks_a_rule_is_withheld()
    {
        var engine = new Engine(new(), new DoubleBooker());
        var failure = Assert.Throws<InvalidOperationException>(() => engine.Decide(WithOneList().Snapshot, EngineMemory.None));
        Assert.Contains("TheatreFree", failure.Message);
    }

    [Fact]
    public void An_unknown_policy_is_named_with_the_choices() =>
        Assert.Contains("UP1, UP2", Assert.Throws<ScspException>(() => new Engine(new() { Policy = "UP9" })).Message);

    private sealed class DoubleBooker : IPolicy
    {
        public UpdateStrategy Updates => UpdateStrategy.Continuous;

        public Proposal Revise(Update update) =>
            new(
                new Plan([.. update.Snapshot.Published.Bookings.Select(booking => booking with { Start = At("09:00") })]),
                new Dictionary<CaseId, string>(),
                []
            );
    }
}
