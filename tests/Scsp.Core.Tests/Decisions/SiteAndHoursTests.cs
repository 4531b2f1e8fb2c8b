using Scsp.Core.Decisions;
using Scsp.Core.Model;
using Scsp.Core.Optimisation.Costs;
using static Scsp.Core.Tests.Ward;

namespace Scsp.Core.Tests.Decisions;

public class SiteAndHoursTests
{
    private static readonly SiteId North = new("north");
    private static readonly SiteId South = new("south");

    [Theory]
    [MemberData(nameof(EngineTests.AllPolicies), MemberType = typeof(EngineTests))]
    public void A_patient_is_not_sent_to_another_site_when_a_theatre_breaks(string policy)
    {
        var ward = TwoSites().Change("a", a => a with { Site = North });
        Assert.Equal(["AtOneSite a"], ward.Broken(Booking("a", "T2", "S1", "08:15")));
        Assert.Contains("out of use", ward.BreakDown("T1").Decide(new() { Policy = policy }).FlagFor("a"));
    }

    [Theory]
    [MemberData(nameof(EngineTests.AllPolicies), MemberType = typeof(EngineTests))]
    public void A_surgeon_is_not_sent_to_another_site(string policy)
    {
        var ward = TwoSites().Surgeon("S2", each => each with { Sites = [North] }).Emergency("x", "07:00", 600, "S2");
        Assert.Equal(["AtOneSite x"], ward.Broken(Booking("x", "T2", "S2", "09:00")));
        Assert.Equal("T1", ward.Decide(new() { Policy = policy }).Plan.Of(new("x"))!.Theatre.Value);
        ward.Change("x", x => x with { Site = South });
        Assert.Contains("no surgeon who may operate works at its site", ward.Decide(new() { Policy = policy }).FlagFor("x"));
    }

    [Fact]
    public void A_published_case_may_start_just_as_its_theatre_opens_and_a_new_one_may_not()
    {
        var ward = WithOneList().Theatre("T1", each => each with { Available = [Between("08:15", "12:01")] });
        Assert.Empty(ward.Broken());
        Assert.Contains("TheatreAvailable a", ward.Broken(Booking("a", "T1", "S1", "08:20")));
        Assert.Equal(["TheatreAvailable c"], ward.Broken(Booking("c", "T1", "S1", "12:16")));
    }

    [Theory]
    [MemberData(nameof(EngineTests.AllPolicies), MemberType = typeof(EngineTests))]
    public void A_case_for_which_no_theatre_is_open_says_so(string policy)
    {
        var ward = new Ward("19:00").Theatre("T1", each => each with { Available = [Between("08:00", "18:00")] }).Surgeon("S1");
        var decision = ward.Emergency("x", "19:00").Decide(new() { Policy = policy, ProtectDeadlines = true });
        Assert.Contains("no suitable theatre is open", decision.FlagFor("x"));
    }

    [Fact]
    public void Overtime_is_counted_against_a_theatres_own_hours()
    {
        var ward = WithOneList().Theatre("T1", each => each with { Hours = [Between("08:00", "13:00")] });
        Array.ForEach(["a", "b", "c"], id => ward.Change(id, @case => @case with { Spread = 0 }));
        var (engine, snapshot) = (new Engine(new()), ward.Snapshot);
        Assert.Equal(60, Measures.Of(snapshot, snapshot.Published).OvertimeMinutes);
        Assert.Equal(60, engine.CostOf(snapshot, snapshot.Published).Of(CostTerm.Overtime).Amount);
        Assert.Equal(1, engine.Forecast(snapshot, snapshot.Published).Single().ChanceOfOverrun);
    }

    [Theory]
    [InlineData("balanced", "12:30", false)]
    [InlineData("balanced", "22:00", true)]
    [InlineData("UC", "12:30", false)]
    [InlineData("UC", "22:00", true)]
    public void An_add_on_must_fit_its_theatres_own_hours(string policy, string closes, bool isCalled)
    {
        var ward = WithOneList().Theatre("T1", each => each with { Hours = [Between("08:00", closes)] }).Cancel("c");
        ward.Theatre("T2", each => each with { Hours = [] }).Waiting("w", notice: 11 * 60);
        var decision = ward.Decide(Reacting(("D6", "R1")) with { Policy = policy });
        Assert.Equal(isCalled, decision.Plan.Of(new("w")) is not null);
    }

    private static Ward TwoSites() =>
        WithOneList().Theatre("T1", each => each with { Site = North }).Theatre("T2", each => each with { Site = South });
}
