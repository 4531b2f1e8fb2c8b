using Scsp.Core.Decisions;
using static Scsp.Core.Tests.Ward;

namespace Scsp.Core.Tests.Decisions;

public class NoNewsTests
{
    [Theory]
    [MemberData(nameof(EngineTests.AllPolicies), MemberType = typeof(EngineTests))]
    public void A_displaced_list_goes_back_when_the_record_is_corrected(string policy)
    {
        var decision = Displaced("07:30").Decide(new() { Policy = policy });
        Assert.Equal("a T1 S1 08:15, b T1 S1 10:15, c T1 S1 12:15", decision.Lists());
        Assert.Equal("The record was corrected; brought forward to 10:15", decision.ReasonFor("b"));
    }

    [Theory]
    [MemberData(nameof(EngineTests.AllPolicies), MemberType = typeof(EngineTests))]
    public void A_case_whose_place_was_taken_goes_back_as_far_as_it_can_and_moves_nobody(string policy)
    {
        var decision = Displaced("07:30").Elective("d", "T1", "S2", "10:15", minutes: 30).Decide(new() { Policy = policy });
        Assert.Equal("a T1 S1 08:15, d T1 S2 10:15, b T1 S1 11:15, c T1 S1 13:15", decision.Lists());
    }

    [Theory]
    [MemberData(nameof(EngineTests.AllPolicies), MemberType = typeof(EngineTests))]
    public void What_broke_no_booking_before_the_first_look_moves_nobody_then_or_later(string policy)
    {
        var snapshot = WithOneList("09:00").Operate("a", ended: "08:40").BreakDown("T2").Snapshot;
        var engine = new Engine(new() { Policy = policy });
        var first = engine.Decide(snapshot, EngineMemory.None, force: true);
        Assert.Empty(first.Changes);
        Assert.Empty(engine.Decide(snapshot with { Now = At("09:31") }, first.Memory, force: true).Changes);
    }

    [Theory]
    [InlineData("balanced")]
    [InlineData("fast-access")]
    public void An_arrival_leaves_alone_a_poor_list_that_has_nothing_to_do_with_it(string policy)
    {
        var ward = new Ward("09:00").Theatre("T1").Theatre("T2").Surgeon("S1").Surgeon("S2").Emergency("x", "09:00", 60, "S2");
        ward.Elective("a", "T1", "S1", "17:00").Elective("b", "T1", "S1", "19:00");
        foreach (var seed in Enumerable.Range(1, 30))
        {
            var decision = new Engine(new() { Policy = policy, Seed = seed }).Decide(ward.Snapshot, EngineMemory.None);
            Assert.Equal(["x"], decision.Changes.Select(change => change.After.Case.Value));
        }
    }

    private static Ward Displaced(string now) =>
        WithOneList(now)
            .Elective("b", "T1", "S1", "14:00")
            .Elective("c", "T1", "S1", "16:00")
            .Change("b", b => b with { ReturnTo = Booking("b", "T1", "S1", "10:15") })
            .Change("c", c => c with { ReturnTo = Booking("c", "T1", "S1", "12:15") });
}
