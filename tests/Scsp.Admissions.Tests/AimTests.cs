using Scsp.Admissions.Model;
using Scsp.Core;
using Scsp.Core.Optimisation.Uncertainty;

namespace Scsp.Admissions.Tests;

/// <summary>Each aim changes a plan, and stops doing so when its weight is zero.</summary>
public class AimTests
{
    private static readonly BookableSession[] TwoWeeks = [Session("first", 2), Session("second", 9)];

    [Fact]
    public void A_patient_who_is_nearly_due_goes_before_one_who_has_waited_longer()
    {
        var routine = Patient("a") with { ListedDay = -200, DueDay = 165, Category = 365 };
        var urgent = Patient("b", 230) with { ListedDay = -27, DueDay = 3, Category = 30 };
        var problem = Problem(TwoWeeks, routine, urgent);
        Assert.Equal("a second, b first", problem.Plan().Places());
        Assert.EndsWith("This is 1 day before the due date.", problem.Plan().Of("b").Reason);
        Assert.Equal("a first, b second", (problem with { Aims = new() { OverdueDay = 0, NearlyDue = 0 } }).Plan().Places());
    }

    [Fact]
    public void A_patient_is_not_left_until_the_last_day_that_is_on_time()
    {
        var routine = Patient("a") with { ListedDay = -200, DueDay = 165, Category = 365 };
        var problem = Problem(TwoWeeks, routine, Patient("b", 230) with { ListedDay = -21, DueDay = 9, Category = 30 });
        Assert.Equal("a second, b first", problem.Plan().Places());
        Assert.Equal("a first, b second", (problem with { Aims = new() { NearlyDue = 0 } }).Plan().Places());
    }

    [Fact]
    public void A_long_case_whose_turn_it_is_is_not_passed_over_for_short_ones()
    {
        var shortOnes = "bcd".Select((id, place) => Patient($"{id}", 80) with { ListedDay = place - 20 });
        var problem = Problem([TwoWeeks[0]], [Patient("a"), .. shortOnes]);
        Assert.Equal("a first, b -, c -, d -", problem.Plan().Places());
        Assert.Equal("a -, b first, c first, d first", (problem with { Aims = new() { Turn = 0 } }).Plan().Places());
    }

    [Fact]
    public void Lists_are_packed_so_that_everyone_fits()
    {
        var plan = Problem(TwoWeeks, Patient("a", 100), Patient("b", 100), Patient("c", 140), Patient("d", 140)).Plan();
        Assert.Equal([1.0, 1.0], plan.Sessions.Select(session => session.Fill));
    }

    [Fact]
    public void Inpatients_are_spread_so_that_the_demand_for_beds_is_level()
    {
        ListedPatient Inpatient(string id) => Patient(id, 120) with { Demands = [new(Beds, 1, Days: 4)] };
        var problem = Problem(TwoWeeks, Inpatient("a"), Inpatient("b"), Patient("c", 110), Patient("d", 110));
        problem = problem with { Limits = [new DailyLimit(Beds, "ward bed", Capacity: null).Levelled(problem)] };
        var level = problem.Plan();
        Assert.NotEqual(level.Of("a").Placement, level.Of("b").Placement);
        Assert.Equal("a first, b first, c second, d second", (problem with { Aims = new() { BedPeak = 0 } }).Plan().Places());
    }

    [Fact]
    public void Room_is_left_for_the_emergencies_that_usually_come()
    {
        var problem = Problem([TwoWeeks[0]], Patient("a", 120), Patient("b", 110)) with { EmergencyMinutes = Daily(120) };
        Assert.Equal("a first, b -", problem.Plan().Places());
        Assert.Contains("there is room, but the aims weigh against using it", problem.Plan().Of("b").Reason);
        Assert.Equal("a first, b first", (problem with { Aims = new() { EmergencyHour = 0 } }).Plan().Places());
    }

    [Theory]
    [InlineData(0.05)]
    [InlineData(0.2)]
    [InlineData(0.4)]
    public void A_full_list_overruns_about_as_often_as_it_says(double allowed)
    {
        var patients = Enumerable.Range(0, 30).Select(id => Patient($"{id}", 40 + (5 * id)) with { Spread = 0.4, Turnover = 20 });
        var plan = (Problem([Session("long", 2, 600)], [.. patients]) with { OverrunChance = allowed }).Plan();
        var list = plan.Patients.Where(each => each.Placement is not null).Select(each => each.Patient).ToList();
        var random = new SeededRandom(1);
        double Draw(ListedPatient patient) =>
            patient.Turnover + (patient.Duration * Math.Exp((0.4 * Normal.Exceeded(random.NextDouble())) - (0.4 * 0.4 / 2)));

        var overran = Enumerable.Range(0, 20_000).Average(_ => list.Sum(Draw) > 600 ? 1 : 0);
        Assert.InRange(plan.Sessions[0].OverrunChance, 0.8 * allowed, allowed);
        Assert.Equal(plan.Sessions[0].OverrunChance, overran, tolerance: 0.015);
    }
}
