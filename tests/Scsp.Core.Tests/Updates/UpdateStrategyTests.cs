using Scsp.Core.Decisions;
using static Scsp.Core.Tests.Ward;

namespace Scsp.Core.Tests.Updates;

public class UpdateStrategyTests
{
    [Theory]
    [InlineData("UP1", "09:00", "09:15")]
    [InlineData("UP1", "23:50", "00:00+1")]
    [InlineData("UP2", "09:01", "09:30")]
    [InlineData("UP3", "07:00", "08:00")]
    [InlineData("UP3", "17:31", "17:45")]
    [InlineData("UP4", "18:00", "07:00+1")]
    [InlineData("UC", "09:00", "07:00+1")]
    [InlineData("UA", "06:59", "07:00")]
    public void The_next_update_that_needs_no_disruption(string policy, string after, string expected) =>
        Assert.Equal(
            At(expected),
            new Engine(new() { Policy = policy }).Updates.NextAfter(At(after), new Ward().Snapshot.Hospital.Calendar)
        );

    [Theory]
    [InlineData("arrival", "UC")]
    [InlineData("three arrivals", "UA UC")]
    [InlineData("breakdown", "UP1 UP2 UP3 UP4 UA UC")]
    [InlineData("30 minutes early", "UC")]
    [InlineData("31 minutes early", "UA UC")]
    [InlineData("overrun", "UP1 UP2 UP3 UP4 UA UC")]
    [InlineData("cancellation", "UA UC")]
    [InlineData("surgeon called away", "UP1 UP2 UP3 UP4 UA UC")]
    [InlineData("nothing", "")]
    public void Which_strategies_react_at_once(string disruption, string expected)
    {
        var ward = WithOneList("09:50");
        _ = disruption switch
        {
            "30 minutes early" => ward.Operate("a", ended: "09:15"),
            "31 minutes early" => ward.Operate("a", ended: "09:14"),
            "overrun" => ward.Operate("a"),
            _ => ward.Operate("a", ended: "09:45"),
        };
        _ = disruption switch
        {
            "arrival" => ward.Emergency("x", "09:50"),
            "three arrivals" => ward.Emergency("x", "09:50").Emergency("y", "09:50").Emergency("z", "09:50"),
            "breakdown" => ward.BreakDown("T2"),
            "cancellation" => ward.Cancel("c"),
            "surgeon called away" => ward.Surgeon("S1", surgeon => surgeon with { Away = [Between("12:00", "13:00")] }),
            _ => ward,
        };
        string[] strategies = ["UP1", "UP2", "UP3", "UP4", "UA", "UC"];
        Assert.Equal(expected, string.Join(' ', strategies.Where(policy => ward.Decide(new() { Policy = policy }).IsUpdate)));
    }

    [Theory]
    [InlineData(false, 60, false)]
    [InlineData(true, 60, true)]
    [InlineData(true, 1440, false)]
    public void Live_a_deadline_that_would_pass_first_forces_an_update(bool protect, int within, bool expected) =>
        Assert.Equal(
            expected,
            new Ward("22:00")
                .Theatre("T1")
                .Surgeon("S1")
                .Emergency("x", "22:00", within)
                .Decide(new() { Policy = "UP4", ProtectDeadlines = protect })
                .IsUpdate
        );
}
