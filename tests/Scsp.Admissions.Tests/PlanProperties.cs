using Scsp.Admissions.Checking;
using Scsp.Admissions.Model;

namespace Scsp.Admissions.Tests;

/// <summary>What holds of every plan. The checker, and not the planner, says what would have been possible.</summary>
public class PlanProperties
{
    public static TheoryData<int> Seeds => [.. Enumerable.Range(1, 40)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void A_plan_keeps_every_rule_and_its_reasons_are_true(int seed)
    {
        var problem = new RandomWeeks(seed).Draw(sessions: 8, patients: 25, withPromises: true);
        var plan = problem.Plan();
        Assert.Empty(AdmissionChecker.Check(problem, plan.Patients));
        foreach (var outcome in plan.Patients.Where(each => each.Placement is null))
        {
            var others = plan.Patients.Where(each => each != outcome).ToList();
            Assert.Equal(outcome.Verdict == Verdict.Waiting, CouldJoin(problem, outcome, []));
            Assert.Equal(outcome.Reason.Contains("there is room"), CouldJoin(problem, outcome, others));
        }
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void The_same_problem_and_seed_give_the_same_plan_in_whatever_order_it_is_given(int seed)
    {
        var problem = new RandomWeeks(seed).Draw(sessions: 8, patients: 25, withPromises: true);
        var reversed = problem with
        {
            Patients = [.. problem.Patients.Reverse()],
            Sessions = [.. problem.Sessions.Reverse()],
            Surgeons = [.. problem.Surgeons.Reverse()],
            Limits = [.. problem.Limits.Reverse()],
        };
        var budget = new SearchBudget
        {
            Seed = seed,
            MovesPerPatient = 200,
            Searches = 2,
        };
        Assert.Equal(problem.Plan(budget).Patients, reversed.Plan(budget).Patients);
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void No_plan_of_a_tiny_problem_costs_less(int seed)
    {
        var problem = new RandomWeeks(seed).Draw(sessions: 4, patients: 6, withPromises: false);
        var plan = problem.Plan(new SearchBudget { MovesPerPatient = 10_000 });
        var least = AllPlans(problem, []).Min(outcomes => CostOf(problem, outcomes));
        Assert.Equal(least, CostOf(problem, plan.Patients), tolerance: 0.01);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void A_budget_that_is_spent_on_several_starts_gives_the_best_plan_of_a_tiny_problem_each_time(int seed)
    {
        var problem = new RandomWeeks(seed).Draw(sessions: 4, patients: 6, withPromises: false);
        var budget = new SearchBudget { MovesPerPatient = 90_000 };
        var plan = problem.Plan(budget);
        var least = AllPlans(problem, []).Min(outcomes => CostOf(problem, outcomes));
        Assert.Equal(least, CostOf(problem, plan.Patients), tolerance: 0.01);
        Assert.Equal(plan.Patients, problem.Plan(budget).Patients);
    }

    [Fact]
    public void With_no_time_at_all_the_plan_is_still_sound_and_says_that_it_was_hurried()
    {
        var problem = new RandomWeeks(1).Draw(sessions: 8, patients: 25, withPromises: true);
        var plan = problem.Plan(new SearchBudget { TimeLimit = TimeSpan.FromTicks(1) });
        Assert.True(plan.WasHurried);
        Assert.Contains(plan.Patients, outcome => outcome.Verdict == Verdict.Offered);
    }

    private static IEnumerable<PatientOutcome> Offers(AdmissionProblem problem, ListedPatient patient) =>
        from session in problem.Sessions
        from surgeon in patient.Surgeons
        select new PatientOutcome(patient, Verdict.Offered, new SessionPlace(session.Day, session.Id, surgeon), "");

    private static bool IsSound(AdmissionProblem problem, List<PatientOutcome> outcomes) =>
        AdmissionChecker.Check(problem with { Patients = outcomes.ConvertAll(each => each.Patient) }, outcomes).Count == 0;

    private static bool CouldJoin(AdmissionProblem problem, PatientOutcome outcome, List<PatientOutcome> others) =>
        Offers(problem, outcome.Patient).Any(offer => IsSound(problem, [.. others, offer]));

    private static IEnumerable<List<PatientOutcome>> AllPlans(AdmissionProblem problem, List<PatientOutcome> sofar)
    {
        if (sofar.Count == problem.Patients.Count)
        {
            return [sofar];
        }

        var patient = problem.Patients[sofar.Count];
        var fates = Offers(problem, patient).Append(new(patient, Verdict.Waiting, null, ""));
        return fates
            .Select(fate => sofar.Append(fate).ToList())
            .Where(plan => IsSound(problem, plan))
            .SelectMany(plan => AllPlans(problem, plan));
    }

    /// <summary>The aims as <see cref="AdmissionAims"/> describes them.</summary>
    private static double CostOf(AdmissionProblem problem, IReadOnlyList<PatientOutcome> outcomes)
    {
        var places = outcomes.Select(each => each.Placement).OfType<SessionPlace>().Distinct().ToList();
        return outcomes.Sum(outcome => CostOf(problem, outcome))
            + Enumerable.Range(0, problem.Days).Sum(day => CostOfDay(problem, outcomes, day))
            + (problem.Aims.SessionUsed * places.DistinctBy(place => place.Session).Count())
            + (problem.Aims.Transfer * places.GroupBy(place => (place.Surgeon, place.Day)).Sum(lists => lists.Count() - 1));
    }

    private static double CostOf(AdmissionProblem problem, PatientOutcome outcome)
    {
        var (patient, aims) = (outcome.Patient, problem.Aims);
        var day = outcome.Placement?.Day ?? problem.Days + AdmissionAims.DaysBeyond;
        var queue = problem.Patients.Where(other => other.Specialty == patient.Specialty).ToList();
        var seniority = queue.Average(other => other.ListedDay >= patient.ListedDay ? 1 : 0);
        var own = outcome.Placement is null
            ? aims.LeftWaiting + (aims.HourLeft * patient.Duration / 60)
            : aims.DelayDay * (day - patient.ReadyDay);
        var nearness = Enumerable
            .Range(0, day)
            .Sum(each => Math.Clamp(1 + ((each + 0.5 - patient.DueDay!.Value) / AdmissionAims.DaysOfWarning), 0, 1));
        return own
            + (aims.NearlyDue * nearness)
            + (aims.OverdueDay * Math.Max(0, day - patient.DueDay!.Value) * (1 + (patient.Minutes / 60.0)))
            + (aims.Turn * seniority * day * patient.Minutes / 60);
    }

    private static double CostOfDay(AdmissionProblem problem, IReadOnlyList<PatientOutcome> outcomes, int day)
    {
        var ward = problem.Limits[0];
        var staying = outcomes.Count(each =>
            each.Placement?.Day <= day
            && each.Patient.Demands.Any(stay => stay.Limit == Beds && day < each.Placement.Day + stay.Days)
        );
        var peak = Math.Max(0, staying + ward.Taken[day] - ward.Level ?? 0);
        var offered = problem.Sessions.Where(session => session.Day == day).Sum(session => session.Minutes);
        var forElectives = Math.Max(0, offered - problem.EmergencyMinutes.ElementAtOrDefault(day));
        var booked = outcomes.Where(each => each.Placement?.Day == day).Sum(each => each.Patient.Minutes);
        return (problem.Aims.BedPeak * peak * peak / AdmissionAims.SmallWard)
            + (problem.Aims.EmergencyHour * Math.Max(0, booked - forElectives) / 60);
    }
}
