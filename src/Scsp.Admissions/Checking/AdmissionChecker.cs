using Scsp.Admissions.Model;
using Scsp.Core.Model;

namespace Scsp.Admissions.Checking;

/// <param name="Subject">The id of the case, session, surgeon or limit.</param>
internal sealed record BrokenRule(string Rule, string Subject);

/// <summary>
/// Checks a plan against the problem, and shares no logic with the planner. What people promised is theirs to answer for, so
/// a capacity is broken only where an offer adds to it.
/// </summary>
internal sealed class AdmissionChecker
{
    /// <summary>For the difference between two approximations of the normal distribution.</summary>
    private const double ChanceTolerance = 0.0005;

    private readonly AdmissionProblem _problem;
    private readonly IReadOnlyList<PatientOutcome> _outcomes;
    private readonly Dictionary<string, BookableSession> _sessions;
    private readonly Dictionary<SurgeonId, SurgeonTime> _people;
    private readonly List<Dated> _dated;

    private AdmissionChecker(AdmissionProblem problem, IReadOnlyList<PatientOutcome> outcomes)
    {
        _problem = problem;
        _outcomes = outcomes;
        _sessions = problem.Sessions.ToDictionary(session => session.Id);
        _people = problem.Surgeons.ToDictionary(person => person.Id);
        _dated =
        [
            .. from outcome in outcomes
            where outcome.Placement is not null
            let session = _sessions.GetValueOrDefault(outcome.Placement!.Session ?? "")
            select new Dated(outcome.Patient, outcome.Placement!, session, IsOffer: !MustStand(outcome.Patient)),
        ];
    }

    public static IReadOnlyList<BrokenRule> Check(AdmissionProblem problem, IReadOnlyList<PatientOutcome> outcomes)
    {
        var checker = new AdmissionChecker(problem, outcomes);
        return
        [
            .. checker.EveryoneOnce(),
            .. checker.PromisesHold(),
            .. checker._dated.Where(each => each.IsOffer).SelectMany(checker.OfferRules),
            .. checker.ListsFit(),
            .. checker.PeopleHaveTime(),
            .. checker.OneListAtATime(),
            .. checker.LimitsHold(),
        ];
    }

    private bool MustStand(ListedPatient patient) =>
        patient.Promise is { Obstacle: null } promise
        && (promise.Session is null || _sessions.ContainsKey(promise.Session))
        && !patient.UnavailableDays.Contains(promise.Day);

    private IEnumerable<BrokenRule> EveryoneOnce()
    {
        var answers = _outcomes.ToLookup(outcome => outcome.Patient.Id);
        var wrong = _problem.Patients.Where(patient => answers[patient.Id].Count() != 1);
        return wrong.Select(patient => new BrokenRule(nameof(EveryoneOnce), patient.Id.Value));
    }

    private IEnumerable<BrokenRule> PromisesHold() =>
        from outcome in _outcomes
        let promise = outcome.Patient.Promise
        where MustStand(outcome.Patient) && outcome.Placement != new SessionPlace(promise.Day, promise.Session, promise.Surgeon)
        select new BrokenRule(nameof(PromisesHold), outcome.Patient.Id.Value);

    private IEnumerable<BrokenRule> OfferRules(Dated offer)
    {
        var patient = offer.Patient;
        if (offer is not { Session: { } session, Place: { Surgeon: { } surgeon, Day: var day } } || session.Day != day)
        {
            return [new BrokenRule("InASession", patient.Id.Value)];
        }

        List<Specialty> parts = [.. patient.OtherSpecialties, .. new[] { patient.Specialty }.OfType<Specialty>()];
        var isUnowned = session is { Surgeons: [], Specialties: [] };
        var hasNotice = day >= _problem.NoticeDays && day >= patient.NoticeDays;
        (string Name, bool Holds)[] rules =
        [
            ("NotOnHold", patient.Hold is null),
            ("SurgeonQualified", patient.Surgeons.Contains(surgeon)),
            (
                "SessionOwned",
                isUnowned || offer.People.Any(session.Surgeons.Contains) || parts.Exists(session.Specialties.Contains)
            ),
            ("AtTheSite", session.Site is null || patient.Site is null || session.Site == patient.Site),
            ("TheatreEquipped", session.Equipped?.IsSupersetOf(parts) != false),
            ("NoticeGiven", hasNotice || day == patient.Promise?.Day),
            ("PatientReady", day >= patient.ReadyDay && day <= (patient.LastDay ?? day)),
            ("PatientAvailable", !patient.UnavailableDays.Contains(day)),
            ("TeamPresent", !session.Absent.Overlaps(offer.People)),
            ("NothingLacking", !patient.Demands.Any(demand => session.Lacks.Contains(demand.Limit))),
        ];
        return rules.Where(rule => !rule.Holds).Select(rule => new BrokenRule(rule.Name, patient.Id.Value));
    }

    private IEnumerable<BrokenRule> ListsFit() =>
        from each in _dated
        where each.Session is not null
        group each by each.Session!.Id into list
        let minutes = _sessions[list.Key].Minutes
        let patients = list.Select(each => each.Patient).ToList()
        where list.Any(each => each.IsOffer)
        where
            patients.Sum(patient => patient.Minutes) > minutes
            || list.Any(each => each.IsOffer && each.Patient.Minutes > each.Session!.LongestGap)
            || OverrunEstimate.Of(patients, minutes) > _problem.OverrunChance + ChanceTolerance
        select new BrokenRule(nameof(ListsFit), list.Key);

    private IEnumerable<BrokenRule> PeopleHaveTime() =>
        from each in _dated
        from person in each.People
        group each by (Person: person, each.Place.Day) into work
        let minutes = _people.GetValueOrDefault(work.Key.Person)?.Minutes.ElementAtOrDefault(work.Key.Day) ?? 0
        where work.Any(each => each.IsOffer) && work.Sum(each => each.Patient.Minutes) > minutes
        select new BrokenRule(nameof(PeopleHaveTime), work.Key.Person.Value);

    private IEnumerable<BrokenRule> OneListAtATime() =>
        from each in _dated
        where each is { Session: not null, Place.Surgeon: not null }
        group each by (Surgeon: each.Place.Surgeon!.Value, each.Place.Day) into work
        let alternates = _people.GetValueOrDefault(work.Key.Surgeon)?.Alternates == true
        let lists = work.GroupBy(each => each.Session!).ToList()
        from added in lists.Where(list => list.All(each => each.IsOffer)).Select(list => list.Key)
        from other in lists.Select(list => list.Key).Where(other => other.Id != added.Id)
        where (added.Time.Overlaps(other.Time) && !alternates) || (added.Site ?? other.Site) != (other.Site ?? added.Site)
        select new BrokenRule(nameof(OneListAtATime), work.Key.Surgeon.Value);

    private IEnumerable<BrokenRule> LimitsHold()
    {
        var limits = _problem.Limits.ToDictionary(limit => limit.Id);
        return from each in _dated
               from demand in each.Patient.Demands
               from day in Enumerable.Range(each.Place.Day, demand.Days)
               where day < _problem.Days
               group (each.IsOffer, demand.Amount) by (demand.Limit, Day: day) into uses
               let limit = limits[uses.Key.Limit]
               let used = limit.Taken.ElementAtOrDefault(uses.Key.Day) + uses.Sum(use => use.Amount)
               where uses.Any(use => use.IsOffer) && used > limit.Capacity?[uses.Key.Day]
               select new BrokenRule(nameof(LimitsHold), limit.Id.Value);
    }

    private sealed record Dated(ListedPatient Patient, SessionPlace Place, BookableSession? Session, bool IsOffer)
    {
        public IEnumerable<SurgeonId> People => Place.Surgeon is { } surgeon ? Patient.Team.Union([surgeon]) : Patient.Team;
    }
}
