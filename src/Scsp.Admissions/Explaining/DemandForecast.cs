using Scsp.Admissions.Model;
using Scsp.Admissions.Searching;
using Scsp.Core.Model;

namespace Scsp.Admissions.Explaining;

/// <summary>Looks past today's waiting list, by expecting patients to go on being listed as they lately have been.</summary>
internal sealed class DemandForecast(PlanningModel model)
{
    private const int RecentDays = 28;

    private readonly AdmissionProblem _problem = model.Problem;
    private readonly List<ListedPatient> _recent =
    [
        .. model.Cases.Select(@case => @case.Patient).Where(patient => patient.ListedDay > -RecentDays),
    ];

    /// <summary>Marks the empty sessions that their owner's new patients, taking the earliest room, would not reach.</summary>
    public SessionOutlook[] MarkUnused(SessionOutlook[] sessions)
    {
        var owners = Enumerable.Range(0, sessions.Length).GroupBy(index => OwnersOf(sessions[index].Session));
        foreach (var own in owners)
        {
            var expected = _recent.FindAll(patient => MayUse(patient, sessions[own.First()].Session));
            var perDay = expected.Sum(patient => patient.Minutes) / (double)RecentDays;
            var typicalCase = expected.Count == 0 ? 1 : expected.Average(patient => patient.Minutes);
            var absorbed = 0.0;
            foreach (var index in own)
            {
                var outlook = sessions[index];
                var arrived = (perDay * Math.Max(0, outlook.Session.Day - _problem.NoticeDays)) - absorbed;
                var cases = Math.Floor(Math.Min(arrived, outlook.Session.Minutes - outlook.Minutes) / typicalCase);
                absorbed += Math.Max(0, cases) * typicalCase;
                sessions[index] = outlook with { IsLikelyUnused = outlook.Minutes == 0 && cases < 1 };
            }
        }

        return sessions;
    }

    /// <summary>Days within the notice are left out, since their lists say nothing of what the sessions can hold.</summary>
    public List<GrowingList> Growing(IEnumerable<PatientOutcome> outcomes)
    {
        var weeks = Math.Max(1, _problem.Days - _problem.NoticeDays) / 7.0;
        var listed = _recent.ToLookup(patient => patient.Specialty, patient => patient.Minutes);
        var lists =
            from outcome in outcomes
            where outcome.Patient is { Specialty: not null, Hold: null } && outcome.Patient.ReadyDay < _problem.Days
            group outcome by outcome.Patient.Specialty!.Value into specialty
            let planned = specialty.Where(each => each.Placement?.Day >= _problem.NoticeDays).Sum(each => each.Patient.Minutes)
            select new GrowingList(
                specialty.Key,
                HoursListed: listed[specialty.Key].Sum() / 60.0 / (RecentDays / 7),
                HoursPlanned: planned / 60.0 / weeks,
                LeftWaiting: specialty.Count(each => each.Placement is null)
            );
        var growing = lists.Where(list => list.LeftWaiting > 0 && list.HoursListed > list.HoursPlanned);
        return [.. growing.OrderByDescending(list => list.HoursListed - list.HoursPlanned)];
    }

    private static (SiteId?, string, string) OwnersOf(BookableSession session) =>
        (session.Site, string.Join(' ', session.Surgeons), string.Join(' ', session.Specialties));

    private static bool MayUse(ListedPatient patient, BookableSession session)
    {
        var isAtSite = patient.Site is null || session.Site is null || patient.Site == session.Site;
        var isOfSpecialty = patient.Specialty is { } specialty && session.Specialties.Contains(specialty);
        return isAtSite && (isOfSpecialty || Eligibility.IsOpenToAll(session) || patient.Surgeons.Any(session.Surgeons.Contains));
    }
}
