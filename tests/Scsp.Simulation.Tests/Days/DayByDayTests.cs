using Scsp.Core.Decisions;
using Scsp.Core.Model;
using Scsp.Simulation.Days;

namespace Scsp.Simulation.Tests.Days;

public class DayByDayTests
{
    private static readonly Script Day = new Script()
        .Booked("a", takes: 100)
        .Booked("b")
        .Cancel("b", 450)
        .Break("R2", 600, 1440)
        .Emergency("night", at: 100)
        .Emergency("noon", at: 720)
        .Emergency("evening", at: 1080);

    [Theory]
    [InlineData(Knowledge.Perfect, "a 100, night 60, noon 60 | evening 60", 1)]
    [InlineData(Knowledge.Morning, "a 60, b 60, night 60 | noon 60, evening 60", 0)]
    internal void A_day_holds_what_may_be_known(Knowledge knowledge, string expected, int brokenRooms)
    {
        var week = new DayByDay(Day.Scenario, knowledge, addOns: false);
        var days = week.Days.Select(day =>
            string.Join(", ", week.Problem(day).Cases.Select(@case => $"{@case.Id} {@case.Duration}"))
        );
        Assert.Equal(expected, string.Join(" | ", days));
        Assert.Equal(brokenRooms, week.Problem(0).Hospital.Theatres.Count(theatre => theatre.Closed.Count > 0));
    }

    [Fact]
    public void An_add_on_is_offered_once_it_is_listed_and_until_it_is_treated()
    {
        var week = new DayByDay(
            new Script(days: 2).Waiting("w", 60).Waiting("later", 60, at: 600).Scenario,
            Knowledge.Perfect,
            addOns: true
        );
        var monday = week.Problem(0);
        week.Adopt(0, monday, new Plan([new(new("w"), new("R1"), new("H1"), monday.Now + 120)]));
        Assert.Equal("w", Assert.Single(monday.Waiting.Cases).Id.Value);
        Assert.Equal("later", Assert.Single(week.Problem(1).Waiting.Cases).Id.Value);
    }

    [Fact]
    public void Days_planned_with_perfect_knowledge_make_a_sound_trace()
    {
        var scenario = Script.Eventful(5);
        var week = new DayByDay(scenario, Knowledge.Perfect, addOns: true);
        foreach (var day in week.Days)
        {
            var problem = week.Problem(day);
            week.Adopt(day, problem, new Engine(new() { Policy = "UP1" }).Decide(problem, EngineMemory.None).Plan);
        }

        Audit.Check(scenario, week.ToTrace());
    }
}
