using Scsp.Core.Decisions;
using Scsp.Core.Foresight;
using Scsp.Core.Model;
using Scsp.Core.Optimisation.Costs;
using static Scsp.Core.Tests.Ward;

namespace Scsp.Core.Tests.Foresight;

public class BreakInTests
{
    // Over ten days, 30 emergencies that only S1 or S2 could take, of which nearly half were immediate.
    private static readonly EmergencyRates Learned = new()
    {
        Minutes = 14_400,
        Kinds = [new(new("general"), Site: null, [new("S1"), new("S2")], Count: 30)],
        ByHour = [.. Enumerable.Repeat(30 / 24.0, 24)],
        Immediate = 18,
    };

    [Fact]
    public void Each_arrival_is_counted_once_under_its_specialty_and_hour()
    {
        var snapshot = WithOneList("09:30").Emergency("x", "09:10").Emergency("y", "09:30", within: 240).Snapshot;

        var rates = EmergencyRates.None.After(snapshot, At("09:00")).After(snapshot with { Now = At("09:40") }, At("09:30"));

        Assert.Equal(40, rates.Minutes);
        Assert.Equal(2, Assert.Single(rates.Kinds).Count);
        Assert.Equal(2, rates.ByHour[9]);
        Assert.Equal(1, rates.Immediate);
    }

    [Fact]
    public void An_hour_in_which_many_have_come_is_expected_to_bring_more()
    {
        var rates = Learned with { ByHour = [.. Enumerable.Range(0, 24).Select(hour => hour == 20 ? 30.0 : 0)] };

        Assert.True(rates.ImmediatePerMinute(rates.Kinds[0], hour: 20) > 2 * rates.ImmediatePerMinute(rates.Kinds[0], hour: 3));
    }

    [Fact]
    public void Old_counts_fade_and_the_rate_stays()
    {
        var old = Learned with { Minutes = 84 * 1440 };

        var faded = old.After(WithOneList().Snapshot, lastUpdate: null);

        Assert.Equal(15, faded.Kinds[0].Count);
        Assert.Equal(30 / old.Minutes, faded.Kinds[0].Count / faded.Minutes);
    }

    [Theory]
    [InlineData("10:15", 2 * 2 * 75 * (30 / 14_400.0) * 0.5)]
    [InlineData("14:15", 0)]
    public void A_plan_is_charged_for_the_time_in_which_nothing_comes_free_within_the_hour(string start, double missed)
    {
        // Two cases at once hold both theatres and both surgeons, each for 75 minutes in which it is not about to end.
        var snapshot = WithOneList().Cancel("a").Cancel("c").Elective("d", "T2", "S2", start).Snapshot;

        var cost = new Engine(new()).CostOf(snapshot, snapshot.Published, EngineMemory.None with { Emergencies = Learned });

        Assert.Equal(missed, cost.Of(CostTerm.BreakIn).Amount, tolerance: 0.001);
    }

    [Fact]
    public void A_case_that_can_wait_does_not_take_the_last_theatre_once_immediate_ones_are_known_to_come()
    {
        var snapshot = WithOneList("10:05").Cancel("a").Cancel("c").Operate("b").Emergency("x", "10:05", 480, "S2").Snapshot;
        var memory = EngineMemory.None with { LastUpdate = At("10:04") };
        Booking Booked(EmergencyRates rates) =>
            new Engine(new()).Decide(snapshot, memory with { Emergencies = rates }).Plan.Of(new("x"))!;

        Assert.Equal(At("10:20"), Booked(EmergencyRates.None with { Latest = At("10:05") }).Start);
        Assert.InRange(Booked(Learned).Start - At("10:20"), 55, 115);
    }
}
