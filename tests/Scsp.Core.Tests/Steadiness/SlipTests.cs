using Scsp.Core.Decisions;
using Scsp.Core.Model;
using Scsp.Core.Optimisation.Costs;
using Scsp.Core.Steadiness;
using static Scsp.Core.Tests.Ward;

namespace Scsp.Core.Tests.Steadiness;

public class SlipTests
{
    private static readonly EngineSettings Balanced = new();

    [Fact]
    public void A_short_slip_changes_the_expected_times_and_no_booking()
    {
        var decision = WithOneList("09:55").Operate("a", ended: "09:55").Decide(Balanced);
        Assert.Empty(decision.Changes);
        Assert.Equal([At("10:25"), At("12:25")], decision.Expected().Bookings.Select(booking => booking.Start));
    }

    [Fact]
    public void A_slip_is_no_news_while_the_case_is_being_set_up()
    {
        var engine = new Engine(Balanced);
        var first = WithOneList("09:55").Operate("a", ended: "09:55").Decide(Balanced);
        Assert.False(engine.Decide(WithOneList("10:14").Operate("a", ended: "09:55").Snapshot, first.Memory).IsUpdate);
    }

    [Theory]
    [InlineData("balanced", null, "10:01")]
    [InlineData("balanced", 0, "09:55")]
    [InlineData("UC", null, "09:55")]
    public void A_slip_past_the_setting_is_published(string policy, int? slip, string ended)
    {
        var decision = WithOneList(ended).Operate("a", ended).Decide(new() { Policy = policy, SlipMinutes = slip });
        Assert.True(decision.Plan.Of(new("b"))!.Start >= At(ended) + 30);
    }

    [Fact]
    public void Published_surgeries_never_overlap()
    {
        var ward = new Ward("09:53")
            .Theatre("T1")
            .Surgeon("S1")
            .Elective("a", "T1", "S1", "08:15")
            .Elective("b", "T1", "S1", "09:55")
            .Gap("a", "b", 10)
            .Operate("a");
        Assert.True(ward.Decide(Balanced).Plan.Of(new("b"))!.Start >= At("10:00"));
    }

    [Fact]
    public void A_patient_who_is_not_ready_is_rebooked_however_short_the_wait()
    {
        var decision = WithOneList("09:00").Operate("a").Change("b", b => b with { Ready = At("10:20") }).Decide(Balanced);
        Assert.True(decision.Plan.Of(new("b"))!.Start >= At("10:20"));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_case_that_was_put_back_is_brought_forward_again_if_its_theatre_would_stand_idle(bool wasCalledIn)
    {
        var snapshot = WithOneList("09:50")
            .Operate("a", ended: "09:50")
            .Cancel("c")
            .Elective("b", "T1", "S1", "11:45")
            .Change("b", b => b with { Kind = wasCalledIn ? CaseKind.AddOn : CaseKind.Elective })
            .Snapshot;
        var memory = EngineMemory.None with { LastUpdate = At("09:45"), Moves = [new(new("b"), At("10:15"), At("11:45"), 1, 1)] };
        var decision = new Engine(Balanced).Decide(snapshot, memory);
        Assert.Equal(At("10:20"), decision.Plan.Of(new("b"))!.Start);
        Assert.Equal(1, decision.Cost!.After.Of(CostTerm.Reversal).Amount);
        Assert.Equal(new MoveHistory(new("b"), At("10:15"), At("10:20"), 2, -1), Assert.Single(decision.Memory.Moves));
    }

    [Fact]
    public void A_window_begins_at_the_published_time_and_widens_down_the_list()
    {
        var snapshot = WithOneList().Snapshot;
        var windows = new Engine(Balanced).Starts(snapshot, snapshot.Published).Select(start => start.Window).ToList();
        Assert.Equal(snapshot.Published.Bookings.Select(booking => booking.Start), windows.Select(window => window.Start));
        Assert.Equal(15, windows[0].Minutes);
        Assert.True(windows[0].Minutes < windows[1].Minutes && windows[1].Minutes < windows[2].Minutes);
    }
}
