using Scsp.Admissions.Model;
using Scsp.Admissions.Searching;
using Scsp.Core.Model;

namespace Scsp.Benchmarks.Admissions;

/// <summary>
/// The control: by due date, after any who were postponed, into the first session with room. The clerk judges room by the
/// same chance of overrun as the planner does, and looks down the whole list for a case that fills a gap.
/// </summary>
internal static class CarefulClerk
{
    public static IEnumerable<(CaseId Case, string Session)> Book(AdmissionProblem problem)
    {
        var lists = problem.Sessions.ToDictionary(session => session.Id, _ => default(ListLength));
        foreach (var patient in problem.Patients.Where(patient => patient.Promise is not null))
        {
            lists[patient.Promise!.Session!] = lists[patient.Promise.Session!].With(ListLength.Of(patient));
        }

        var sessions = problem
            .Sessions.Where(session => session.Day >= problem.NoticeDays)
            .ToLookup(session => session.Surgeons[0]);
        var waiting = problem.Patients.Where(patient => patient.Promise is null);
        foreach (var patient in waiting.OrderBy(patient => (patient.PostponedDay is null, patient.DueDay)))
        {
            var length = ListLength.Of(patient);
            var first = patient
                .Surgeons.SelectMany(surgeon => sessions[surgeon])
                .Where(session => session.Day >= patient.ReadyDay)
                .Where(session => lists[session.Id].With(length).ChanceOver(session.Minutes) <= problem.OverrunChance)
                .MinBy(session => session.Day);
            if (first is not null)
            {
                lists[first.Id] = lists[first.Id].With(length);
                yield return (patient.Id, first.Id);
            }
        }
    }
}
