using Scsp.Admissions.Model;
using Scsp.Core.Model;
using Scsp.Core.Time;
using Scsp.Records.Facts;
using Scsp.Records.Reading;

namespace Scsp.Service.Admissions;

/// <summary>A plan of the weeks ahead in dates and names, for people and other programs. It names no patient.</summary>
/// <param name="WasHurried">The time limit hurried the search, so another run may give another plan.</param>
internal sealed record PlanReport(
    string Format,
    DateOnly From,
    DateOnly To,
    bool WasHurried,
    IReadOnlyList<ReportedSession> Sessions,
    IReadOnlyList<ReportedPatient> Patients,
    IReadOnlyList<ReportedGrowth> Growing
)
{
    /// <param name="promised">The starts that the record has.</param>
    /// <param name="offered">Those that the plan would give.</param>
    public static PlanReport Of(
        AdmissionProblem problem,
        AdmissionPlan plan,
        IReadOnlyDictionary<CaseId, Moment> promised,
        IReadOnlyDictionary<CaseId, Moment> offered,
        HospitalCalendar calendar
    )
    {
        var names = problem.Surgeons.ToDictionary(surgeon => surgeon.Id, surgeon => surgeon.Name);
        var theatres = problem.Sessions.ToDictionary(session => session.Id, session => session.Theatre);
        DateOnly? DateOf(int? day) => day is { } known ? problem.DateOf(known) : null;
        DateTimeOffset? StartIn(IReadOnlyDictionary<CaseId, Moment> starts, PatientOutcome outcome) =>
            starts.TryGetValue(outcome.Patient.Id, out var start) ? calendar.Local(start) : null;

        var sessions = plan.Sessions.Select(outlook => new ReportedSession(
            outlook.Session.Id,
            outlook.Session.Theatre,
            outlook.Session.Owner,
            calendar.Local(outlook.Session.Time.Start),
            calendar.Local(outlook.Session.Time.End),
            outlook.Promised,
            outlook.Offered,
            Math.Round(outlook.Fill, 3),
            Math.Round(outlook.OverrunChance, 3),
            outlook.IsLikelyUnused,
            DateOf(outlook.Session.ReleaseDay)
        ));
        var patients =
            from outcome in plan.Patients
            let place = outcome.Placement
            let booked = StartIn(promised, outcome)
            orderby place is null, place?.Day, outcome.Patient.DueDay
            select new ReportedPatient(
                $"{CaseFile.KeyOf(outcome.Patient.Id)}",
                outcome.Verdict,
                DateOf(place?.Day),
                place?.Session,
                theatres.GetValueOrDefault(place?.Session ?? ""),
                place?.Surgeon is { } surgeon ? names.GetValueOrDefault(surgeon, surgeon.Value) : null,
                DateOf(outcome.Patient.DueDay),
                outcome.DaysOverdue,
                outcome.MissesRebooking,
                outcome.Reason
            )
            {
                Id = outcome.Patient.Id.Value,
                Start = outcome.Verdict == Verdict.Promised ? booked : StartIn(offered, outcome),
                Replaces = outcome.Verdict == Verdict.Promised ? null : booked,
                Minutes = outcome.Patient.Duration,
            };
        var growing = plan.Growing.Select(list => new ReportedGrowth(
            string.Join(", ", Codes.Parse(list.Specialty.Value).BareCodes),
            Math.Round(list.HoursListed, 1),
            Math.Round(list.HoursPlanned, 1),
            list.LeftWaiting
        ));
        var last = problem.DateOf(problem.Days - 1);
        return new PlanReport("scsp-plan/1", problem.Today, last, plan.WasHurried, [.. sessions], [.. patients], [.. growing]);
    }
}

internal sealed record ReportedSession(
    string Id,
    string Theatre,
    string Owner,
    DateTimeOffset Start,
    DateTimeOffset End,
    int Promised,
    int Offered,
    double Fill,
    double OverrunChance,
    bool IsLikelyUnused,
    DateOnly? ReleasedOn
);

/// <param name="Case">Its order, or its Appointment if it has none.</param>
internal sealed record ReportedPatient(
    string Case,
    Verdict Verdict,
    DateOnly? Date,
    string? Session,
    string? Theatre,
    string? Surgeon,
    DateOnly? Due,
    int DaysOverdue,
    bool MissesRebooking,
    string Reason
)
{
    /// <summary>The case's id on the board and in the API.</summary>
    public required string Id { get; init; }

    public DateTimeOffset? Start { get; init; }

    /// <summary>The start of a booking that it has and that cannot stand.</summary>
    public DateTimeOffset? Replaces { get; init; }

    /// <summary>The expected length of the surgery.</summary>
    public int Minutes { get; init; }
}

internal sealed record ReportedGrowth(string Specialty, double HoursListedAWeek, double HoursPlannedAWeek, int LeftWaiting);
