using Scsp.Core.Decisions;
using Scsp.Core.Model;
using Scsp.Core.Optimisation.Costs;
using static Scsp.Core.Tests.Ward;

namespace Scsp.Core.Tests.Decisions;

public class SessionTests
{
    private static readonly Session OfS2 = new(Between("08:00", "08:00+1")) { Surgeons = [new("S2")] };

    [Theory]
    [MemberData(nameof(EngineTests.AllPolicies), MemberType = typeof(EngineTests))]
    public void Another_surgeons_elective_stays_out_until_the_session_is_released(string policy)
    {
        var ward = With("T2", OfS2).BreakDown("T1");
        Assert.Contains("SessionRespected a", ward.Broken(Booking("a", "T2", "S1", "08:15")));
        Assert.Contains("kept for another's session", ward.Decide(new() { Policy = policy }).FlagFor("a"));

        var released = With("T2", OfS2 with { Release = At("07:00") }).BreakDown("T1");
        Assert.Equal(3, released.Decide(new() { Policy = policy }).Plan.Bookings.Count);
    }

    [Fact]
    public void A_case_may_stand_in_a_session_and_move_within_it_if_people_chose_its_theatre()
    {
        var (ward, later) = (With("T1", OfS2), Booking("c", "T1", "S1", "13:00"));
        Assert.Empty(ward.Broken());
        Assert.Equal(["SessionRespected c"], ward.Broken(later));
        Assert.Empty(ward.Change("c", c => c with { ChosenTheatre = new("T1") }).Broken(later));
        Assert.Empty(With("T1", OfS2).Change("c", c => c with { Team = [new("S2")] }).Broken(later));
    }

    [Theory]
    [MemberData(nameof(EngineTests.AllPolicies), MemberType = typeof(EngineTests))]
    public void An_emergency_breaks_in_only_when_no_other_theatre_is_as_early(string policy)
    {
        var ward = With("T2", OfS2 with { Surgeons = [new("S9")] }).Emergency("x", "09:00", within: 30, "S2");
        string TheatreOfX() => ward.Decide(new() { Policy = policy }).Plan.Of(new("x"))!.Theatre.Value;
        ward.Change("a", a => a with { Pinned = true });
        Assert.Equal("T2", TheatreOfX());
        ward.Theatre("T3");
        Assert.Equal("T3", TheatreOfX());
    }

    [Fact]
    public void Breaking_in_costs_the_minutes_that_are_taken()
    {
        var snapshot = With("T2", OfS2).Emergency("x", "07:00").Snapshot;
        var cost = new Engine(new()).CostOf(snapshot, new([Booking("x", "T2", "S1", "15:00")]));
        Assert.Equal(90, cost.Of(CostTerm.SessionTime).Amount);
    }

    [Theory]
    [MemberData(nameof(EngineTests.AllPolicies), MemberType = typeof(EngineTests))]
    public void An_elective_that_must_move_goes_to_its_surgeons_session(string policy)
    {
        var ward = WithOneList().Theatre("T3", each => each with { Sessions = [OfS2 with { Surgeons = [new("S1")] }] });
        var plan = ward.BreakDown("T1").Decide(new() { Policy = policy }).Plan;
        Assert.Equal(["T3", "T3", "T3"], plan.Bookings.Select(booking => booking.Theatre.Value));
    }

    private static Ward With(string theatre, Session session) =>
        WithOneList().Theatre(theatre, each => each with { Sessions = [session] });
}
