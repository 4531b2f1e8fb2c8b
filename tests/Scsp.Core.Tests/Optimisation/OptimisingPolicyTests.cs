using System.Text.Json;
using Scsp.Core.Decisions;
using Scsp.Core.Disruptions;
using Scsp.Core.Model;
using Scsp.Core.Optimisation.Costs;
using static Scsp.Core.Tests.Ward;

namespace Scsp.Core.Tests.Optimisation;

public class OptimisingPolicyTests
{
    private static readonly EngineSettings Balanced = new();
    private static readonly EngineSettings Live = new() { FreezeMinutes = 30, ProtectDeadlines = true };

    [Theory]
    [InlineData("balanced", 1440, "08:15+1")]
    [InlineData("balanced", 240, "20:15")]
    [InlineData("fast-access", 1440, "20:15")]
    public void At_night_a_non_elective_waits_for_opening_hours_if_its_deadline_allows(string policy, int within, string start) =>
        Assert.Equal(
            At(start),
            Empty("20:00").Emergency("x", "20:00", within).Decide(new() { Policy = policy }).Plan.Of(new("x"))!.Start
        );

    [Fact]
    public void Even_the_shortest_case_waits_all_night()
    {
        var ward = Empty("18:00").Emergency("x", "18:00", 1440).Change("x", x => x with { Duration = 5 });
        Assert.Equal(At("08:15+1"), ward.Decide(Balanced).Plan.Of(new("x"))!.Start);
    }

    [Fact]
    public void An_emergency_takes_an_idle_theatre_and_surgeon_and_moves_nobody() =>
        Assert.Equal(
            "x T2 S2 08:45, b T1 S1 10:15, c T1 S1 12:15",
            WithOneList("08:30").Operate("a").Emergency("x", "08:30").Decide(Live).Lists()
        );

    [Fact]
    public void A_case_that_makes_way_for_an_emergency_says_so()
    {
        var decision = WithOneList("09:30").Operate("a").Emergency("x", "09:30", 60, "S1").Decide(Balanced);
        Assert.StartsWith("A non-elective case must start by 10:30; put back to", decision.ReasonFor("b"));
        Assert.Equal(DisruptionKind.NonElectiveArrival, Assert.Single(decision.Responses).Disruption.Kind);
    }

    [Fact]
    public void A_list_with_time_in_hand_does_not_move_when_a_case_ends_early() =>
        Assert.Empty(WithOneList("09:00").Operate("a", ended: "09:00").Decide(Balanced).Changes);

    [Fact]
    public void A_list_that_would_run_late_comes_forward_and_says_what_that_saves()
    {
        var decision = LateList().Decide(Balanced);
        Assert.StartsWith(
            "Surgery in T1 ended 40 min early, and the move cuts expected overtime; brought forward",
            decision.ReasonFor("b")
        );
        Assert.True(decision.Cost!.After.Of(CostTerm.Overtime).Amount < decision.Cost.Before.Of(CostTerm.Overtime).Amount - 15);
    }

    [Fact]
    public void A_change_must_pay_for_itself() =>
        Assert.Empty(LateList().Decide(new() { Weights = new() { ["edit"] = 100 } }).Changes);

    [Fact]
    public void With_no_effort_the_simple_repair_stands() => Assert.Empty(LateList().Decide(new() { SearchEffort = 0 }).Changes);

    [Fact]
    public void The_freeze_and_a_pin_each_hold_a_booking_that_it_would_pay_to_move()
    {
        Assert.Empty(LateList().Decide(new() { FreezeMinutes = 90 }).Changes);
        Assert.Empty(LateList().Change("b", b => b with { Pinned = true }).Decide(Balanced).Changes);
    }

    [Fact]
    public void News_in_one_theatre_leaves_another_list_as_it_is()
    {
        var decision = LateList().Elective("d", "T2", "S2", "17:00").Decide(Balanced);
        Assert.Equal("b", Assert.Single(decision.Changes).After.Case.Value);
    }

    [Fact]
    public void Drawing_up_one_list_leaves_a_sound_one_as_it_is_unless_the_hospital_asks()
    {
        var ward = Empty("07:00").Elective("a", "T1", "S1", null).Elective("d", "T2", "S2", "17:00");
        Assert.Equal("a T1 S1 08:15, d T2 S2 17:00", ward.Decide(Balanced).Lists());
        Assert.Equal("a T1 S1 08:15, d T2 S2 08:15", ward.Decide(new() { ResequenceAtStartOfDay = true }).Lists());
    }

    [Theory]
    [InlineData(true, false, true)]
    [InlineData(false, false, false)]
    [InlineData(true, true, false)]
    public void Live_the_freeze_gives_way_to_a_deadline_and_a_pin_does_not(bool protects, bool isPinned, bool isInTime)
    {
        var ward = WithOneList("09:50")
            .Operate("a", ended: "09:45")
            .Emergency("x", "09:50", 60, "S1")
            .Change("b", b => b with { Pinned = isPinned });
        var decision = ward.Decide(Live with { ProtectDeadlines = protects });
        Assert.Equal(isInTime, decision.Plan.Of(new("x"))!.Start <= At("10:50"));
        Assert.Equal(isInTime, decision.Plan.Of(new("b"))!.Start != At("10:15"));
    }

    [Theory]
    [InlineData(0.3, "S2")]
    [InlineData(0, "S1")]
    public void The_freeze_gives_way_to_a_deadline_that_an_overrun_may_well_cost(double spread, string surgeon)
    {
        var decision = Empty("09:20")
            .Elective("a", "T1", "S1", "08:15")
            .Change("a", a => a with { Spread = spread })
            .Operate("a")
            .Elective("d", "T2", "S2", "09:45")
            .Emergency("x", "09:20", 60, "S1", "S2")
            .Decide(Live);
        Assert.Equal(surgeon, decision.Plan.Of(new("x"))!.Surgeon.Value);
        Assert.Equal(surgeon == "S1", decision.Plan.Of(new("d")) == Booking("d", "T2", "S2", "09:45"));
    }

    [Fact]
    public void A_broken_theatres_list_keeps_its_surgeon_and_times() =>
        Assert.Equal("a T2 S1 08:15, b T2 S1 10:15, c T2 S1 12:15", WithOneList().BreakDown("T1").Decide(Live).Lists());

    [Fact]
    public void A_case_that_cannot_be_placed_disturbs_nothing()
    {
        var decision = WithOneList().Emergency("x", "07:00").Change("x", x => x with { Surgeons = [] }).Decide(Live);
        Assert.Empty(decision.Changes);
        Assert.Equal(FlagKind.CannotBePlaced, Assert.Single(decision.Flags).Kind);
    }

    [Fact]
    public void A_list_is_drawn_up_with_its_least_predictable_case_last()
    {
        var ward = Empty("07:00")
            .Elective("a", "T1", "S1", null, 300)
            .Elective("b", "T1", "S1", null, 40)
            .Elective("c", "T1", "S1", null, 60);
        Assert.Equal("a", ward.Decide(Balanced).Plan.Bookings[^1].Case.Value);
    }

    [Fact]
    public void An_elective_is_not_slid_into_the_next_morning_to_save_overtime()
    {
        var ward = Empty("16:00")
            .Elective("a", "T1", "S1", "15:55", 240)
            .Change("a", a => a with { Allowed = Between("08:15", "08:15+1") });
        Assert.Equal("a T1 S1 16:15", ward.Decide(Balanced).Lists());
    }

    [Fact]
    public void Of_two_add_ons_for_one_gap_the_overdue_one_is_called()
    {
        var ward = Empty("13:00")
            .Elective("a", "T1", "S1", "14:00")
            .Cancel("a")
            .Waiting("new", 60, 120)
            .Waiting("old", 60, 120, due: "12:00-40");
        Assert.Equal("old T1 S1 14:00", ward.Decide(Balanced).Lists());
    }

    [Fact]
    public void Small_moves_add_up_to_a_retiming()
    {
        var engine = new Engine(new() { SlipMinutes = 0, SearchEffort = 0 });
        var snapshot = WithOneList("09:45").Operate("a").Snapshot;
        var first = engine.Decide(snapshot, EngineMemory.None);
        Assert.Contains(Booking("b", "T1", "S1", "10:15"), first.Memory.Told);

        var (later, moved) = (snapshot with { Published = first.Plan }, new Plan([Booking("b", "T1", "S1", "10:45")]));
        Assert.Equal(30, engine.CostOf(later, moved, first.Memory).Of(CostTerm.Shift).Amount);
        Assert.Equal(15, engine.CostOf(later, moved).Of(CostTerm.Shift).Amount);
    }

    [Fact]
    public void The_end_of_an_overrun_is_news()
    {
        var engine = new Engine(Balanced);
        var first = engine.Decide(WithOneList("09:45").Operate("a").Snapshot, EngineMemory.None);
        Assert.True(
            engine
                .Decide(WithOneList("09:50").Operate("a", "09:50").Snapshot with { Published = first.Plan }, first.Memory)
                .IsUpdate
        );
    }

    [Fact]
    public void A_list_that_will_run_far_past_closing_names_the_least_urgent_case_and_moves_nothing()
    {
        var ward = Empty("13:00")
            .Elective("a", "T1", "S1", "14:00", 120)
            .Elective("b", "T1", "S1", "16:30")
            .Elective("c", "T1", "S1", "18:30")
            .Change("b", b => b with { Due = At("12:00+90") });
        var decision = new Engine(Balanced).Decide(ward.Snapshot, EngineMemory.None);
        Assert.Empty(decision.Changes);
        var flag = Assert.Single(decision.Flags);
        Assert.Equal((FlagKind.OvertimeRisk, "b"), (flag.Kind, flag.Case.Value));
        Assert.StartsWith("The list in T1 will probably run past 19:00. Consider postponing this case, which would", flag.Reason);
        Assert.Empty(new Engine(new() { OvertimeToleranceMinutes = 180 }).Decide(ward.Snapshot, EngineMemory.None).Flags);
    }

    [Fact]
    public void Alternatives_differ_and_can_be_made_again()
    {
        var snapshot = Empty("20:00").Emergency("x", "20:00", 1440).Snapshot;
        var found = new Engine(Balanced).Alternatives(snapshot, EngineMemory.None);
        Assert.Equal(
            ["Recommended: x 08:15", "Emergencies sooner: x 20:15"],
            found.Select(each => $"{each.Name}: x {each.Decision.Lists()[^5..]}")
        );
        Assert.True(found[0].Cost.Total < found[1].Cost.Total);
        Assert.Equal(
            found[1].Decision.Lists(),
            new Engine(found[1].Settings).Decide(snapshot, EngineMemory.None, force: true).Lists()
        );
    }

    [Fact]
    public void A_search_that_runs_out_of_time_says_so_and_still_gives_a_plan()
    {
        var snapshot = WithOneList().BreakDown("T1").Snapshot;
        var decision = new Engine(Balanced, new RacingClock()).Decide(snapshot, EngineMemory.None);
        Assert.True(decision.IsCutShort);
        Assert.Equal(3, decision.Plan.Bookings.Count);
        Assert.False(new Engine(Balanced).Decide(snapshot, EngineMemory.None).IsCutShort);
    }

    [Fact]
    public void Settings_and_costs_survive_being_stored()
    {
        var settings = JsonSerializer.Deserialize<EngineSettings>(
            JsonSerializer.Serialize(Live with { Weights = new() { ["Edit"] = 100 } })
        )!;
        var cost = LateList().Decide(Balanced).Cost!;
        Assert.Empty(LateList().Decide(settings).Changes);
        Assert.Equal(cost.After.Items, JsonSerializer.Deserialize<CostComparison>(JsonSerializer.Serialize(cost))!.After.Items);
    }

    [Theory]
    [InlineData("""{"Weights":{"Overtim":1}}""", "Scheduling:Weights:Overtim is not a weight. Use one of MissedDeadline, ")]
    [InlineData("""{"Weights":{"3":1}}""", "Scheduling:Weights:3 is not a weight")]
    [InlineData(
        """{"Policy":"UC","Weights":{"Overtime":-1}}""",
        "Scheduling:Weights:Overtime is -1, and must be from 0 to 1000000."
    )]
    [InlineData("""{"FreezeMinutes":-5}""", "Scheduling:FreezeMinutes is -5, and must be from 0 to 1440.")]
    [InlineData("""{"SearchEffort":100001}""", "Scheduling:SearchEffort is 100001")]
    [InlineData("""{"SearchSeconds":0}""", "Scheduling:SearchSeconds is 0")]
    [InlineData("""{"OvertimeToleranceMinutes":-1}""", "Scheduling:OvertimeToleranceMinutes is -1")]
    [InlineData("""{"Reactions":{"D9":{"R1":1}}}""", "Scheduling:Reactions:D9")]
    public void A_wrong_setting_is_named(string json, string message) =>
        Assert.StartsWith(
            message,
            Assert.Throws<ScspException>(() => new Engine(JsonSerializer.Deserialize<EngineSettings>(json)!)).Message
        );

    private static Ward Empty(string now) => new Ward(now).Theatre("T1").Theatre("T2").Surgeon("S1").Surgeon("S2");

    // The case a has just ended 40 minutes early, and b is booked to end after closing.
    private static Ward LateList() =>
        Empty("15:20").Elective("a", "T1", "S1", "14:30").Elective("b", "T1", "S1", "16:30", 120).Operate("a", ended: "15:20");

    private sealed class RacingClock : TimeProvider
    {
        private long _ticks;

        public override long GetTimestamp() => _ticks += 60 * TimestampFrequency;
    }
}
