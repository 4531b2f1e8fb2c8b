using Scsp.Core.Decisions;
using Scsp.Core.Model;
using Scsp.Core.Optimisation.Costs;
using Scsp.Core.Optimisation.Uncertainty;
using static Scsp.Core.Tests.Ward;

namespace Scsp.Core.Tests.Optimisation;

public class CostTests
{
    private static readonly Engine Engine = new(new());

    [Theory]
    [InlineData("T1", "12:15", "")]
    [InlineData("T1", "12:44", "Shift 29, Edit 1, ElectiveDelay 29")]
    [InlineData("T1", "12:30", "Shift 15")]
    [InlineData("T1", "12:00", "Shift 15, Edit 1, EarlyCall 15")]
    [InlineData("T1", "12:45", "Retiming 1, Shift 30, Edit 1, ElectiveDelay 30")]
    [InlineData("T2", "12:15", "Reassignment 1, Edit 1, ReservedTime 120")]
    [InlineData("T1", "17:00", "Overtime 45, Headroom 75, Retiming 1, Shift 285, Edit 1, ElectiveDelay 285")]
    [InlineData("T1", null, "Unplaced 1")]
    public void An_elective_costs_exactly(string theatre, string? start, string expected)
    {
        var ward = new Ward()
            .Theatre("T1")
            .Theatre("T2", reserved => reserved with { Reserved = true })
            .Surgeon("S1")
            .Elective("c", "T1", "S1", "12:15");
        Assert.Equal(expected, Amounts(ward.Change("c", Certain), start is null ? [] : [Booking("c", theatre, "S1", start)]));
    }

    [Theory]
    [InlineData("07:45", "Overtime 30, EmergencyWait 45")]
    [InlineData("10:40", "DeadlineMargin 40, EmergencyWait 220, DaytimeWait 160")]
    [InlineData("11:10", "MissedDeadline 1, Lateness 10, DeadlineMargin 60, EmergencyWait 250, DaytimeWait 190")]
    [InlineData(null, "Unplaced 20")]
    public void A_non_elective_costs_exactly(string? start, string expected) =>
        Assert.Equal(
            expected,
            Amounts(
                new Ward().Theatre("T1").Surgeon("S1").Emergency("x", "07:00", 240).Change("x", Certain),
                start is null ? [] : [Booking("x", "T1", "S1", start)]
            )
        );

    [Fact]
    public void An_add_on_is_a_gain()
    {
        var cost = Engine.CostOf(
            new Ward().Theatre("T1").Surgeon("S1").Waiting("w", 60).Snapshot,
            new([Booking("w", "T1", "S1", "08:15")])
        );
        Assert.Equal(-90, cost.Of(CostTerm.AddOnTime).Amount);
        Assert.True(cost.Total < 0);
    }

    // For a lognormal of mean 120 and sigma 0.35, the median is 112.9, P(X > 120) = 0.431 and E[max(0, X - 120)] = 16.67.
    [Fact]
    public void A_case_that_is_expected_to_end_at_closing_runs_over_as_a_lognormal_does()
    {
        var snapshot = new Ward().Theatre("T1").Theatre("T2").Surgeon("S1").Elective("a", "T1", "S1", "15:45", 120).Snapshot;
        var outlook = Assert.Single(Engine.Forecast(snapshot, snapshot.Published));
        Assert.Equal((At("18:00"), At("17:54")), (outlook.PlannedFinish, outlook.LikelyFinish));
        Assert.Equal(0.431, outlook.ChanceOfOverrun, 0.02);
        Assert.Equal(16.67, Engine.CostOf(snapshot, snapshot.Published).Of(CostTerm.Overtime).Amount, 0.5);
    }

    // E[X | X > t] for a lognormal of mean 90 and sigma 0.35.
    [Theory]
    [InlineData(0, 90.0)]
    [InlineData(90, 119.0)]
    [InlineData(180, 206.0)]
    public void The_longer_a_surgery_has_run_the_longer_it_is_expected_to_take(int elapsed, double expected)
    {
        var surgery = Assert.Single(WithOneList().Operate("a").Snapshot.Surgeries);
        var now = surgery.Start + elapsed;
        Assert.Equal(expected, surgery.EndAsOf(now) - surgery.Start + DurationSampler.Remaining(surgery, now).Mean(), 1.5);
    }

    [Fact]
    public void A_surgery_that_has_run_absurdly_long_still_has_time_to_go()
    {
        var surgery = Assert.Single(WithOneList().Operate("a").Snapshot.Surgeries);
        Assert.InRange(DurationSampler.Remaining(surgery, surgery.Start + 1500).Mean(), 0, 200);
    }

    [Fact]
    public void A_plan_that_breaks_rules_can_be_forecast()
    {
        Plan clashing = new([
            Booking("a", "T1", "S1", "15:00"),
            Booking("b", "T1", "nobody", "15:00"),
            Booking("gone", "T9", "S1", "09:00"),
        ]);
        Assert.InRange(Assert.Single(Engine.Forecast(WithOneList().Snapshot, clashing)).LikelyFinish - At("18:00"), 30, 55);
    }

    private static Case Certain(Case @case) => @case with { Spread = 0 };

    private static string Amounts(Ward ward, Booking[] plan) =>
        string.Join(
            ", ",
            Engine
                .CostOf(ward.Snapshot, new(plan))
                .Items.Where(item => item.Amount != 0)
                .Select(item => $"{item.Term} {item.Amount}")
        );
}
