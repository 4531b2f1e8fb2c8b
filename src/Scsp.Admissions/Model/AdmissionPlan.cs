using Scsp.Core.Model;

namespace Scsp.Admissions.Model;

/// <summary>Who goes in which session, and what follows from that.</summary>
/// <param name="Patients">One for each of the problem's, in order of id.</param>
/// <param name="Sessions">One for each of the problem's, in order of time.</param>
/// <param name="Growing">The specialties whose lists will outgrow their sessions, the fastest first.</param>
internal sealed record AdmissionPlan(
    IReadOnlyList<PatientOutcome> Patients,
    IReadOnlyList<SessionOutlook> Sessions,
    IReadOnlyList<GrowingList> Growing
)
{
    /// <summary>The time limit hurried the search, so another run may give another plan.</summary>
    public bool WasHurried { get; init; }

    /// <summary>With some offers taken back. Their sessions keep their chances of overrun, which then err high.</summary>
    public AdmissionPlan Withdrawing(Func<PatientOutcome, bool> isWithdrawn, AdmissionProblem problem, string reason)
    {
        var bySession = Patients.Where(isWithdrawn).ToLookup(outcome => outcome.Placement!.Session, outcome => outcome.Patient);
        return this with
        {
            Patients = [.. Patients.Select(outcome => isWithdrawn(outcome) ? Waiting(outcome.Patient) : outcome)],
            Sessions = [.. Sessions.Select(outlook => Without(outlook, [.. bySession[outlook.Session.Id]]))],
        };

        PatientOutcome Waiting(ListedPatient patient) =>
            PatientOutcome.Of(patient, Verdict.Waiting, null, problem) with
            {
                Reason = reason,
            };

        static SessionOutlook Without(SessionOutlook outlook, List<ListedPatient> gone) =>
            outlook with { Offered = outlook.Offered - gone.Count, Minutes = outlook.Minutes - gone.Sum(each => each.Minutes) };
    }
}

internal enum Verdict
{
    /// <summary>The date that the patient was given stands as it is.</summary>
    Promised,

    Offered,

    /// <summary>Some session could take the patient, were it not for the other patients or the aims.</summary>
    Waiting,

    /// <summary>No session of these weeks could take the patient, even if nobody else were waiting.</summary>
    CannotBePlaced,
}

/// <param name="Session">Null only for a promise that people made outside any session.</param>
internal sealed record SessionPlace(int Day, string? Session, SurgeonId? Surgeon);

/// <param name="Placement">Null if the patient has no date.</param>
internal sealed record PatientOutcome(ListedPatient Patient, Verdict Verdict, SessionPlace? Placement, string Reason)
{
    /// <summary>How many days past their due date the patient will be: at surgery, or with no date, when the plan ends.</summary>
    public int DaysOverdue { get; init; }

    /// <summary>The patient was postponed, and will not have surgery within the days that are allowed after that.</summary>
    public bool MissesRebooking { get; init; }

    /// <summary>With all but its reason.</summary>
    public static PatientOutcome Of(ListedPatient patient, Verdict verdict, SessionPlace? placement, AdmissionProblem problem)
    {
        // With no date, the soonest that surgery could be is the day after the plan ends.
        var day = placement?.Day ?? problem.Days;
        var lostDate = patient.Promise?.Day == day ? null : patient.Promise?.Day;
        return new PatientOutcome(patient, verdict, placement, Reason: "")
        {
            DaysOverdue = Math.Max(0, day - patient.DueDay ?? 0),
            MissesRebooking = day > (patient.PostponedDay ?? lostDate) + AdmissionProblem.DaysToRebook,
        };
    }
}

/// <param name="Minutes">The expected length of its list, with turnover.</param>
internal sealed record SessionOutlook(BookableSession Session, int Promised, int Offered, int Minutes, double OverrunChance)
{
    public double Fill => Minutes / (double)Math.Max(1, Session.Minutes);

    /// <summary>Nobody is planned in it, and its owner's new patients are not expected to need it.</summary>
    public bool IsLikelyUnused { get; init; }
}

/// <summary>A specialty that lists more hours of theatre time each week than the plan finds room for.</summary>
/// <param name="LeftWaiting">How many of its patients get no date.</param>
internal sealed record GrowingList(Specialty Specialty, double HoursListed, double HoursPlanned, int LeftWaiting);
