using System.Globalization;
using Scsp.Core.Decisions;
using Scsp.Core.Limits;
using Scsp.Core.Steadiness;
using static Scsp.Core.Tests.Ward;

namespace Scsp.Core.Tests.Optimisation;

/// <summary>Each kind of reason against its counterfactual: without the cause that it names, the case does not move.</summary>
public class ReasonTests
{
    private static readonly EngineSettings Balanced = new();

    [Fact]
    public void An_overrun_is_named_with_the_case_that_passes_it_on()
    {
        var decision = WithOneList("10:20").Operate("a", ended: "10:20").Decide(Balanced);
        Assert.StartsWith("Surgery in T1 ended late, and the case ahead in T1 now ends at", decision.ReasonFor("c"));
        Assert.Empty(WithOneList("09:45").Operate("a", ended: "09:45").Decide(Balanced).Changes);
    }

    [Fact]
    public void An_overrun_in_another_theatre_is_named_with_the_surgeon_who_is_held_up()
    {
        static Ward Ended(string at) => WithOneList(at).Cancel("c").Elective("b", "T2", "S1", "10:15").Operate("a", at);
        var reason = Ended("10:10").Decide(Balanced).ReasonFor("b");
        Assert.StartsWith("Surgery in T1 ended late, and S1 is not free until 10:25;", reason);
        Assert.Empty(Ended("09:45").Decide(Balanced).Changes);
    }

    [Fact]
    public void A_slip_that_pushes_a_case_too_far_is_named_as_a_late_list()
    {
        static Decision Ended(string at) => WithOneList(at).Elective("c", "T1", "S1", "12:05").Operate("a", at).Decide(Balanced);
        Assert.StartsWith("The list in T1 is running late, and the case ahead", Ended("09:55").ReasonFor("c"));
        Assert.Empty(Ended("09:45").Changes);
    }

    [Fact]
    public void Equipment_is_blamed_only_on_the_case_that_uses_it()
    {
        static Decision BackAt(string time) =>
            WithOneList("09:00")
                .Operate("a")
                .Has(Resource.Equipment(new("R"), "Robot", 0, [Between("07:00", time)]))
                .Needs(new Need("robot", [new("R")]), "b")
                .Assign("b", "R")
                .Decide(new() { SearchEffort = 0 });
        Assert.StartsWith("No robot is free;", BackAt("11:00").ReasonFor("b"));
        Assert.StartsWith("The 10:15 case in T1 had to move (no robot is free)", BackAt("11:00").ReasonFor("c"));
        Assert.Empty(BackAt("10:00").Changes);
    }

    [Theory]
    [InlineData("15:20", "Surgery in T1 ended 40 min early, and the move cuts expected overtime;")]
    [InlineData("15:57", "T1 will be ready by 16:27, and the move cuts expected overtime;")]
    public void An_early_end_is_named_only_if_it_accounts_for_the_move(string ended, string reason)
    {
        var ward = Empty(ended).Elective("a", "T1", "S1", "14:30").Elective("b", "T1", "S1", "17:00", 120).Operate("a", ended);
        Assert.StartsWith(reason, ward.Decide(Balanced).ReasonFor("b"));
        Assert.Empty(ward.Decide(new() { Weights = new() { ["Overtime"] = 0, ["Headroom"] = 0 } }).Changes);
    }

    [Fact]
    public void A_postponement_saves_what_it_says_and_its_gap_goes_to_no_add_on()
    {
        var engine = new Engine(Balanced);
        var ward = Empty("13:00")
            .Elective("a", "T1", "S1", "14:00", 120)
            .Elective("b", "T1", "S1", "16:30")
            .Elective("c", "T1", "S1", "18:30")
            .Change("b", b => b with { Due = At("12:00+90") });
        var before = engine.Decide(ward.Snapshot, EngineMemory.None);
        var finish = engine.Forecast(ward.Snapshot, before.Plan).Single().LikelyFinish;
        var promised = int.Parse(before.FlagFor("b").Split(' ')[^2], CultureInfo.InvariantCulture);

        var postponed = ward.Cancel("b").Waiting("w", 30, 30).Snapshot;
        var after = engine.Decide(postponed, before.Memory);
        var saved = finish - engine.Forecast(postponed, after.Plan).Single().LikelyFinish;
        Assert.InRange(saved, promised - 15, promised + 30);
        Assert.Null(after.Plan.Of(new("w")));
        Assert.Empty(after.Flags);
    }

    [Fact]
    public void A_shortage_is_traced_to_the_event_behind_it_for_all_whom_it_moves()
    {
        static Decision Ended(string at) =>
            WithOneList(at)
                .Elective("b", "T1", "S1", "10:15")
                .Elective("d", "T2", "S2", "12:15")
                .Elective("e", "T2", "S2", "14:15")
                .Has(Resource.Equipment(new("R"), "Robot", 0, []))
                .Needs(new Need("robot", [new("R")]), "b", "d")
                .Assign("b", "R")
                .Assign("d", "R")
                .Operate("a", at)
                .Decide(new() { SearchEffort = 0 });

        Assert.StartsWith("Surgery in T1 ended late, and no robot is free;", Ended("10:25").ReasonFor("d"));
        Assert.StartsWith("Surgery in T1 ended late, and the 12:15 case in T2 had to move", Ended("10:25").ReasonFor("e"));
        Assert.Empty(Ended("09:45").Changes);
    }

    [Fact]
    public void A_case_that_only_changes_its_device_is_told_what_took_the_first()
    {
        static Decision Ended(string? at) =>
            WithOneList("10:00")
                .Elective("d", "T2", "S2", "10:20")
                .Has(Resource.Equipment(new("R"), "Robot 1", 0, []))
                .Has(Resource.Equipment(new("Q"), "Robot 2", 0, []))
                .Needs(new Need("robot", [new("R"), new("Q")]), "a", "d")
                .Assign("a", "R")
                .Assign("d", "R")
                .Operate("a", at)
                .Decide(new() { SearchEffort = 0 });

        Assert.StartsWith("Surgery in T1 is running over, and Robot 1 is not free for this case;", Ended(null).ReasonFor("d"));
        Assert.Empty(Ended("09:45").Changes);
    }

    [Fact]
    public void A_patient_who_was_put_back_is_sent_for_when_the_overrun_ends_and_waiting_would_be_overtime()
    {
        static Decision Ended(string at)
        {
            var ward = Empty(at).Elective("a", "T1", "S1", "15:30").Elective("b", "T1", "S1", "18:10").Operate("a", at);
            var weary = new MoveHistory(new("b"), At("15:00"), At("18:10"), Edits: 5, Direction: 1);
            var memory = EngineMemory.None with { LastUpdate = At(at) - 1, Moves = [weary] };
            return new Engine(Balanced).Decide(ward.Snapshot, memory);
        }

        Assert.Equal(
            "Surgery in T1 ran over, but by less than was allowed for, and the move cuts expected overtime; "
                + "brought forward to 17:50",
            Ended("17:20").ReasonFor("b")
        );
        Assert.Empty(Ended("17:35").Changes);
    }

    [Fact]
    public void The_case_that_was_named_for_postponement_is_named_again_and_one_that_has_lost_a_date_before_never()
    {
        var ward = Empty("13:00")
            .Elective("a", "T1", "S1", "14:00", 120)
            .Elective("b", "T1", "S1", "16:30")
            .Elective("c", "T1", "S1", "18:30")
            .Change("b", b => b with { Due = At("12:00+90") });
        string Named(params Flag[] earlier) =>
            new Engine(Balanced).Decide(ward.Snapshot, EngineMemory.None with { Advice = earlier }).Flags.Single().Case.Value;

        Assert.Equal("b", Named());
        Assert.Equal("c", Named(new Flag(FlagKind.OvertimeRisk, new("c"), "")));

        ward.Change("b", b => b with { WasPostponed = true });
        Assert.NotEqual("b", Named());
    }

    private static Ward Empty(string now) => new Ward(now).Theatre("T1").Surgeon("S1");
}
