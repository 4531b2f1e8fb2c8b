using Scsp.Admissions.Model;
using Scsp.Core.Model;

namespace Scsp.Admissions.Searching;

/// <summary>What keeps a patient out of a session whoever else is waiting, in the order in which it is looked for.</summary>
internal enum Bar
{
    NotTheirs,
    OtherSite,
    NotEquipped,
    TooLong,
    TooLate,
    NotReady,
    ShortNotice,
    PatientAway,
    SurgeonAway,
    TeamAway,
    LimitLacking,
    None,
}

/// <summary>The rules that concern one patient and one session.</summary>
internal sealed class Eligibility(AdmissionProblem problem, IReadOnlyList<BookableSession> sessions, double z)
{
    private readonly Dictionary<SurgeonId, SurgeonTime> _people = problem.Surgeons.ToDictionary(person => person.Id);
    private readonly Dictionary<ResourceId, DailyLimit> _limits = problem.Limits.ToDictionary(limit => limit.Id);
    private readonly ILookup<SurgeonId, int> _bySurgeon = Owned(sessions, session => session.Surgeons);
    private readonly ILookup<Specialty, int> _bySpecialty = Owned(sessions, session => session.Specialties);
    private readonly int[] _open = [.. Enumerable.Range(0, sessions.Count).Where(index => IsOpenToAll(sessions[index]))];

    public static bool IsOpenToAll(BookableSession session) => session.Surgeons.Count + session.Specialties.Count == 0;

    /// <summary>The sessions that a case belongs in if one of its surgeons operates, by index.</summary>
    public IEnumerable<int> SessionsOf(ListedPatient patient, SurgeonId surgeon)
    {
        var ofPeople = patient.Team.Append(surgeon).SelectMany(person => _bySurgeon[person]);
        var ofSpecialties = SpecialtiesOf(patient).SelectMany(specialty => _bySpecialty[specialty]);
        return ofPeople.Concat(ofSpecialties).Concat(_open).Distinct();
    }

    /// <summary>The first rule that keeps a case out of one of <see cref="SessionsOf"/>.</summary>
    public Bar BarTo(PlannedCase @case, SurgeonId surgeon, BookableSession session)
    {
        var patient = @case.Patient;
        var isToldAlready = patient.Promise?.Day == session.Day;
        return session switch
        {
            { Site: { } site } when patient.Site is { } own && own != site => Bar.OtherSite,
            { Equipped: { } equipped } when !SpecialtiesOf(patient).All(equipped.Contains) => Bar.NotEquipped,
            _ when @case.Length.Needed(z) > session.Minutes => Bar.TooLong,
            _ when session.Day > patient.LastDay => Bar.TooLate,
            _ when session.Day < patient.ReadyDay => Bar.NotReady,
            _ when session.Day < Math.Max(problem.NoticeDays, patient.NoticeDays) && !isToldAlready => Bar.ShortNotice,
            _ when patient.UnavailableDays.Contains(session.Day) => Bar.PatientAway,
            _ when !CanAttend(surgeon, patient, session) => Bar.SurgeonAway,
            _ when !CanTeamAttend(patient, session) => Bar.TeamAway,
            _ when Lacking(patient, session) is not null => Bar.LimitLacking,
            _ => Bar.None,
        };
    }

    /// <summary>A limit of which a session could not give a case enough, even if no other case wanted any.</summary>
    public DailyLimit? Lacking(ListedPatient patient, BookableSession session)
    {
        foreach (var demand in patient.Demands)
        {
            var limit = _limits[demand.Limit];
            var isLacking = session.Lacks.Contains(limit.Id);
            for (var day = session.Day; day < Math.Min(problem.Days, session.Day + demand.Days); day++)
            {
                isLacking |= limit.Capacity?[day] - limit.Taken.ElementAtOrDefault(day) < demand.Amount;
            }

            if (isLacking)
            {
                return limit;
            }
        }

        return null;
    }

    private static IEnumerable<Specialty> SpecialtiesOf(ListedPatient patient) =>
        patient.Specialty is { } own ? patient.OtherSpecialties.Prepend(own) : patient.OtherSpecialties;

    private static ILookup<T, int> Owned<T>(IEnumerable<BookableSession> all, Func<BookableSession, IEnumerable<T>> owners) =>
        all.SelectMany((session, index) => owners(session).Select(owner => (owner, index)))
            .ToLookup(entry => entry.owner, entry => entry.index);

    private bool CanTeamAttend(ListedPatient patient, BookableSession session) =>
        patient.Team.Count == 0 || patient.Team.All(member => CanAttend(member, patient, session));

    private bool CanAttend(SurgeonId person, ListedPatient patient, BookableSession session) =>
        _people.GetValueOrDefault(person)?.Minutes[session.Day] >= patient.Minutes && !session.Absent.Contains(person);
}
