using Scsp.Core.Disruptions;
using static Scsp.Core.Tests.Ward;

namespace Scsp.Core.Tests.Reactions;

public class ReactorTests
{
    [Theory]
    [InlineData("R0", "b T1 S1 10:15, c T1 S1 12:15, x T1 S1 14:15")]
    [InlineData("R1", "b T1 S1 10:15, c T1 S1 12:15, x T1 S1 14:15")]
    [InlineData("R2", "x T1 S1 10:15, b T1 S1 11:45, c T1 S1 13:45")]
    public void D1_a_non_elective_is_always_placed(string reaction, string expected) =>
        Assert.Equal(
            expected,
            WithOneList("09:00").Operate("a").Emergency("x", "09:00", 600, "S1").Decide(Reacting(("D1", reaction))).Lists()
        );

    [Fact]
    public void D1_R1_takes_the_surgeon_and_theatre_that_are_free_soonest()
    {
        var decision = WithOneList("09:00").Operate("a").Emergency("x", "09:00").Decide(Reacting(("D1", "R1")));
        Assert.Equal("A non-elective case must start by 10:00; booked in T2, 09:15, with S2", decision.ReasonFor("x"));
    }

    [Theory]
    [InlineData("R1", "d T2 S2 09:00, a T2 S1 11:00, b T2 S1 13:00, c T2 S1 15:00")]
    [InlineData("R2", "a T2 S1 08:15, d T2 S2 10:15, b T2 S1 12:15, c T2 S1 14:15")]
    public void D2_a_broken_theatre_is_emptied(string reaction, string expected)
    {
        var decision = WithOneList("07:30").Elective("d", "T2", "S2", "09:00").BreakDown("T1").Decide(Reacting(("D2", reaction)));
        Assert.Equal(expected, decision.Lists());
        Assert.StartsWith("T1 is out of use; moved to T2, ", decision.ReasonFor("b"));
    }

    [Fact]
    public void D2_leaves_surgery_under_way_where_it_is() =>
        Assert.Equal(
            "b T2 S1 10:15, c T2 S1 12:15",
            WithOneList("09:00").Operate("a").BreakDown("T1").Decide(Reacting()).Lists()
        );

    [Theory]
    [InlineData("R0", "b T1 S1 10:15, c T1 S1 12:15, d T3 S3 16:00")]
    [InlineData("R1a", "b T1 S1 09:30, c T1 S1 11:30, d T3 S3 16:00")]
    [InlineData("R1b", "c T2 S2 09:15, b T1 S1 09:30, d T3 S3 16:00")]
    [InlineData("R2", "c T2 S2 09:15, d T3 S3 09:15, b T1 S1 09:30")]
    public void D3_an_early_finish(string reaction, string expected) =>
        Assert.Equal(expected, ThreeTheatres("09:00").Operate("a", ended: "09:00").Decide(Reacting(("D3", reaction))).Lists());

    [Theory]
    [InlineData("R1a", "b T1 S1 10:30, c T1 S1 12:30, d T3 S3 16:00")]
    [InlineData("R1b", "c T2 S2 10:00, b T1 S1 10:30, d T3 S3 16:00")]
    [InlineData("R2", "c T2 S2 10:00, d T3 S3 10:00, b T1 S1 10:30")]
    public void D4_an_overrun(string reaction, string expected) =>
        Assert.Equal(expected, ThreeTheatres("09:45").Operate("a").Decide(Reacting(("D4", reaction))).Lists());

    [Fact]
    public void D4_is_the_reason_all_down_the_list() =>
        Assert.Equal(
            "Surgery in T1 is running over; put back to 12:30",
            WithOneList("09:45").Operate("a").Decide(Reacting()).ReasonFor("c")
        );

    [Theory]
    [InlineData("R0", "c T1 S1 12:15, d T3 S3 16:00")]
    [InlineData("R1", "c T1 S1 10:15, d T3 S3 16:00")]
    [InlineData("R2", "c T2 S2 09:15, d T3 S3 09:15")]
    public void D5_a_cancellation(string reaction, string expected) =>
        Assert.Equal(expected, ThreeTheatres("09:00").Operate("a").Cancel("b").Decide(Reacting(("D5", reaction))).Lists());

    [Theory]
    [InlineData("R0", "c T1 S1 12:15")]
    [InlineData("R1", "c T1 S1 12:15, overdue T1 S1 14:15")]
    [InlineData("R2", "c T1 S1 10:15, overdue T1 S1 12:15")]
    public void D6_calls_the_most_overdue_patient_who_fits(string reaction, string expected)
    {
        var ward = WithOneList("09:00")
            .Operate("a")
            .Cancel("b")
            .Waiting("too-long", 60, minutes: 400, due: "12:00-9")
            .Waiting("too-far", 600, due: "12:00-8")
            .Waiting("overdue", 60, due: "12:00-7")
            .Waiting("recent", 60);
        Assert.Equal(expected, ward.Decide(Reacting(("D6", reaction))).Lists());
    }

    [Fact]
    public void D6_a_new_add_on_pushes_nobody_out_of_their_theatre()
    {
        var ward = WithOneList("09:00")
            .Operate("a")
            .Cancel("b")
            .Elective("d", "T2", "S2", "10:00")
            .Cancel("d")
            .Waiting("called", 300);
        Assert.Equal("c T1 S1 10:15, called T1 S1 14:00", ward.Decide(Reacting(("D6", "R2"))).Lists());
    }

    [Theory]
    [InlineData("R0", "d T3 S3 16:00, c T1 S1 17:15")]
    [InlineData("R1a", "d T3 S3 16:00, c T1 S1 17:15")]
    [InlineData("R1b", "c T2 S2 15:00, d T3 S3 16:00")]
    [InlineData("R2", "c T2 S2 15:00, d T3 S3 15:00")]
    public void D7_a_list_that_will_run_past_closing(string reaction, string expected)
    {
        var ward = ThreeTheatres("14:45")
            .Operate("a", ended: "09:45")
            .Operate("b", began: "13:15")
            .Elective("c", "T1", "S1", "15:15")
            .Change("c", c => c with { Surgeons = [new("S1"), new("S2")] })
            .Commit(new(Between("15:15", "17:00"), Theatre: new("T1")));
        var decision = ward.Decide(Reacting(("D7", reaction)));
        Assert.Contains(decision.Responses, response => response.Disruption.Kind == DisruptionKind.ExpectedOvertime);
        Assert.Equal(expected, decision.Lists());
    }

    private static Ward ThreeTheatres(string now) =>
        WithOneList(now)
            .Theatre("T3")
            .Surgeon("S3")
            .Elective("d", "T3", "S3", "16:00")
            .Change("c", c => c with { Surgeons = [new("S1"), new("S2")] });
}
