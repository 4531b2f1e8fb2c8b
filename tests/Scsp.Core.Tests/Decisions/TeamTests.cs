using Scsp.Core.Decisions;
using static Scsp.Core.Tests.Ward;

namespace Scsp.Core.Tests.Decisions;

public class TeamTests
{
    [Theory]
    [MemberData(nameof(EngineTests.AllPolicies), MemberType = typeof(EngineTests))]
    public void A_surgeon_who_is_assisting_is_not_given_an_emergency(string policy)
    {
        var ward = Assisted(WithOneList("08:30"), "a", "S2").Operate("a").Emergency("x", "08:30", within: 120, "S2");
        Assert.InRange(ward.Decide(Live(policy)).Plan.Of(new("x"))!.Start - At("10:15"), 0, 15);
    }

    [Theory]
    [MemberData(nameof(EngineTests.AllPolicies), MemberType = typeof(EngineTests))]
    public void A_case_waits_for_a_member_whom_the_hospital_does_not_list(string policy)
    {
        var ward = Assisted(WithOneList(), "c", "visitor").Commit(new(Between("12:00", "13:00"), Surgeon: new("visitor")));
        Assert.Equal(["SurgeonFree c"], ward.Broken());
        Assert.StartsWith("visitor has another commitment", ward.Decide(new() { Policy = policy }).ReasonFor("c"));
    }

    [Theory]
    [MemberData(nameof(EngineTests.AllPolicies), MemberType = typeof(EngineTests))]
    public void A_member_who_is_away_all_day_is_named_in_the_flag(string policy)
    {
        var ward = Assisted(WithOneList(), "c", "S2").Surgeon("S2", each => each with { Away = [Between("07:00", "12:00+2")] });
        Assert.Equal(["TeamPresent c"], ward.Broken());
        Assert.Contains("S2 of its team is not free", ward.Decide(new() { Policy = policy }).FlagFor("c"));
    }

    [Fact]
    public void A_members_hours_do_not_bind_a_case() =>
        Assert.Empty(Assisted(WithOneList(), "a", "S2").Surgeon("S2", each => each with { Available = [] }).Broken());

    [Theory]
    [MemberData(nameof(EngineTests.AllPolicies), MemberType = typeof(EngineTests))]
    public void One_who_alternates_begins_in_another_theatre_as_soon_as_surgery_ends(string policy)
    {
        var ward = new Ward("08:30").Theatre("T1").Theatre("T2").Surgeon("S1", each => each with { Alternates = true });
        ward.Elective("a", "T1", "S1", "08:15").Operate("a").Emergency("x", "08:30", within: 60, "S1");
        Assert.Equal("x T2 S1 09:45", ward.Decide(Live(policy)).Lists());
        Assert.Equal(["SurgeonFree x"], ward.Broken(Booking("x", "T2", "S1", "09:44")));
    }

    [Fact]
    public void A_combined_case_needs_a_theatre_fit_for_every_part_unless_people_chose_it()
    {
        var ward = WithOneList().Change("b", b => b with { OtherSpecialties = [new("eyes")] });
        Assert.Equal(["TheatreEquipped b"], ward.Broken());
        Assert.Contains("no theatre is equipped for every part of it", ward.Decide(new()).FlagFor("b"));
        Assert.Empty(ward.Change("b", b => b with { ChosenTheatre = new("T1") }).Broken());
    }

    private static EngineSettings Live(string policy) => new() { Policy = policy, ProtectDeadlines = true };

    private static Ward Assisted(Ward ward, string id, string member) =>
        ward.Change(id, each => each with { Team = [new(member)] });
}
