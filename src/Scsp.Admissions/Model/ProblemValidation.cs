using Scsp.Core;

namespace Scsp.Admissions.Model;

/// <summary>Refuses a problem that the planner could only misread.</summary>
internal static class ProblemValidation
{
    public const int MostPatients = 100_000;
    public const int MostDays = 366;
    public const double WidestSpread = 3;

    /// <exception cref="ScspException">The message names what is wrong.</exception>
    public static void Check(AdmissionProblem problem)
    {
        Require(problem.Days is >= 1 and <= MostDays, $"A plan covers 1 to {MostDays} days, not {problem.Days}.");
        Require(
            problem.Patients.Count <= MostPatients,
            $"{problem.Patients.Count:N0} patients are listed, and the limit is {MostPatients:N0}. Plan one site at a time."
        );
        Require(
            problem.OverrunChance is > 0 and <= 0.5,
            $"The chance of overrun is {problem.OverrunChance}, and must be above 0 and at most 0.5."
        );
        RequireDistinct("case", problem.Patients.Select(patient => patient.Id.Value));
        RequireDistinct("session", problem.Sessions.Select(session => session.Id));
        RequireDistinct("surgeon", problem.Surgeons.Select(surgeon => surgeon.Id.Value));
        RequireDistinct("limit", problem.Limits.Select(limit => limit.Id.Value));
        CheckDays(problem);
        CheckPatients(problem);
    }

    private static void CheckDays(AdmissionProblem problem)
    {
        foreach (var session in problem.Sessions)
        {
            Require(session.Day >= 0 && session.Day < problem.Days, $"Session {session.Id} is outside the days of the plan.");
        }

        var daily = problem
            .Surgeons.Select(surgeon => (Name: $"Surgeon {surgeon.Id}", surgeon.Minutes.Count))
            .Concat(problem.Limits.Select(limit => (Name: $"Limit {limit.Id}", Count: limit.Capacity?.Count ?? problem.Days)));
        foreach (var (name, count) in daily)
        {
            Require(count == problem.Days, $"{name} has figures for {count} days. Give one for each of the {problem.Days}.");
        }
    }

    private static void CheckPatients(AdmissionProblem problem)
    {
        var limits = problem.Limits.Select(limit => limit.Id).ToHashSet();
        var days = problem.Sessions.ToDictionary(session => session.Id, session => session.Day);
        foreach (var patient in problem.Patients)
        {
            var hasLength = patient is { Duration: > 0, Turnover: >= 0, Spread: >= 0 and <= WidestSpread };
            Require(hasLength, $"Case {patient.Id} needs a positive duration, and a spread from 0 to {WidestSpread}.");
            var known = patient.Demands.Where(demand => demand.Amount > 0 && limits.Contains(demand.Limit));
            Require(
                known.DistinctBy(demand => demand.Limit).Count() == patient.Demands.Count,
                $"Case {patient.Id} must name each of its limits once, with a positive amount, and only limits that exist."
            );
            if (patient.Promise is { } promise)
            {
                var isOnItsDay = promise.Session is null || days.GetValueOrDefault(promise.Session, promise.Day) == promise.Day;
                var isWithinPlan = promise.Day >= 0 && promise.Day < problem.Days;
                Require(isOnItsDay && isWithinPlan, $"Case {patient.Id} is promised a day outside the plan or its session.");
            }
        }
    }

    private static void RequireDistinct(string kind, IEnumerable<string> ids)
    {
        var repeated = ids.CountBy(id => id).FirstOrDefault(id => id.Value > 1).Key;
        Require(repeated is null, $"The {kind} {repeated} is given twice. Give each its own id.");
    }

    private static void Require(bool holds, string message)
    {
        if (!holds)
        {
            throw new ScspException(message);
        }
    }
}
