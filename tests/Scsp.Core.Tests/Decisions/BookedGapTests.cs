using Scsp.Core.Decisions;
using Scsp.Core.Limits;
using Scsp.Core.Model;
using static Scsp.Core.Tests.Ward;

namespace Scsp.Core.Tests.Decisions;

public class BookedGapTests
{
    [Theory]
    [MemberData(nameof(EngineTests.AllPolicies), MemberType = typeof(EngineTests))]
    public void A_list_booked_back_to_back_stays_as_it_is_with_limits_on(string policy)
    {
        var ward = WithLimits(BackToBack());
        Assert.Empty(ward.Broken());
        Assert.Empty(new Engine(new() { Policy = policy }).Decide(ward.Snapshot, EngineMemory.None, force: true).Changes);
    }

    [Theory]
    [MemberData(nameof(EngineTests.AllPolicies), MemberType = typeof(EngineTests))]
    public void A_surgeon_booked_to_go_between_two_theatres_stays_so(string policy)
    {
        var ward = Empty().Elective("a", "T1", "S1", "08:15").Elective("b", "T2", "S1", "09:35").Gap("a", "b", -10);
        Assert.Empty(ward.Broken());
        Assert.Empty(new Engine(new() { Policy = policy }).Decide(ward.Snapshot, EngineMemory.None, force: true).Changes);
        Assert.Equal(["TheatreFree b", "SurgeonFree b"], ward.Broken(Booking("b", "T1", "S1", "09:35")));
    }

    [Fact]
    public void The_neighbours_of_a_very_short_case_do_not_clash()
    {
        var ward = Empty().Elective("a", "T1", "S1", "08:15").Elective("b", "T1", "S1", "09:45", minutes: 10);
        WithLimits(ward.Elective("c", "T1", "S1", "09:55").Gap("a", "b", 0).Gap("b", "c", 0));
        Assert.Empty(ward.Broken());
        Assert.Empty(new Engine(new()).Decide(ward.Snapshot, EngineMemory.None).Changes);
    }

    [Theory]
    [MemberData(nameof(EngineTests.AllPolicies), MemberType = typeof(EngineTests))]
    public void An_overrun_pushes_its_followers_by_the_overrun_alone(string policy)
    {
        var decision = WithLimits(BackToBack("09:52")).Operate("a", ended: "09:52").Decide(new() { Policy = policy });
        Assert.Equal([At("09:52"), At("11:27")], decision.Plan.Bookings.Select(booking => booking.Start));
    }

    [Fact]
    public void Two_cases_do_not_inherit_the_gaps_of_a_case_that_is_no_longer_between_them()
    {
        var closedUp = Booking("c", "T1", "S1", "09:50");
        Assert.Contains("TheatreFree c", BackToBack().Cancel("b").Broken(closedUp));
        Assert.Contains("TheatreFree c", BackToBack().Operate("b", began: "05:00", ended: "06:30").Broken(closedUp));
        Assert.Equal("a T1 S1 08:15, c T1 S1 10:15", BackToBack().Cancel("b").Decide(Reacting(("D5", "R1"))).Lists());
    }

    [Fact]
    public void A_gap_is_no_licence_for_less_or_for_another_order()
    {
        Assert.Contains("TheatreFree c", BackToBack().Broken(Booking("c", "T1", "S1", "11:19")));
        Booking[] swapped = [Booking("c", "T1", "S1", "10:15"), Booking("b", "T1", "S1", "11:50")];
        Assert.Contains("TheatreFree b", BackToBack().Broken(swapped));
    }

    [Theory]
    [InlineData("balanced")]
    [InlineData("UC")]
    public void A_case_that_comes_between_has_the_usual_turnover_on_both_sides(string policy)
    {
        var ward = WithLimits(BackToBack("09:00").Emergency("x", "09:00", within: 80, "S1")).Operate("a");
        var decision = ward.Decide(new() { Policy = policy, ProtectDeadlines = true });
        Assert.Equal(At("10:15"), decision.Plan.Of(new("x"))!.Start);
        Assert.Equal(At("11:45"), decision.Plan.Bookings[1].Start);
    }

    [Fact]
    public void A_tight_list_is_forecast_to_run_late_by_the_turnover_that_it_lacks()
    {
        var ward = BackToBack();
        Array.ForEach(["a", "b", "c"], id => ward.Change(id, @case => @case with { Spread = 0 }));
        var outlook = new Engine(new()).Forecast(ward.Snapshot, ward.Snapshot.Published).Single();
        Assert.Equal(30 + 25, outlook.LikelyFinish - outlook.PlannedFinish);
    }

    private static Ward Empty(string now = "07:00") => new Ward(now).Theatre("T1").Theatre("T2").Surgeon("S1");

    private static Ward BackToBack(string now = "07:00") =>
        Empty(now)
            .Elective("a", "T1", "S1", "08:15")
            .Elective("b", "T1", "S1", "09:45")
            .Elective("c", "T1", "S1", "11:20")
            .Gap("a", "b", 0)
            .Gap("b", "c", 5);

    private static Ward WithLimits(Ward ward)
    {
        ward.Anaesthetist("A1")
            .Has(Resource.Equipment(new("D1"), "D1", turnaround: 0, []))
            .Has(new(ResourceId.StaffedTheatres, "Staffed theatres", ResourceKind.StaffedTheatres, 1))
            .Needs(Need.Anaesthetist([new("A1")]))
            .Needs(new("robot", [new("D1")]))
            .Needs(Need.StaffedTheatre);
        return ward.Assign("a", "A1", "D1").Assign("b", "A1", "D1").Assign("c", "A1", "D1");
    }
}
