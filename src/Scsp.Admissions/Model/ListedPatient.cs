using Scsp.Core.Model;

namespace Scsp.Admissions.Model;

/// <summary>One elective case on the waiting list, with or without a date.</summary>
internal sealed record ListedPatient
{
    public required CaseId Id { get; init; }

    public Specialty? Specialty { get; init; }

    /// <summary>The specialties of a combined case's other parts. Its theatre must be equipped for these too.</summary>
    public IReadOnlyList<Specialty> OtherSpecialties { get; init; } = [];

    /// <summary>Null if any site will do.</summary>
    public SiteId? Site { get; init; }

    /// <summary>Who may operate.</summary>
    public required IReadOnlyList<SurgeonId> Surgeons { get; init; }

    /// <summary>Who else must be there. None of them is among <see cref="Surgeons"/>.</summary>
    public IReadOnlyList<SurgeonId> Team { get; init; } = [];

    /// <summary>The expected minutes of surgery.</summary>
    public required int Duration { get; init; }

    /// <summary>The duration is lognormal with this sigma. Zero makes it certain.</summary>
    public double Spread { get; init; }

    /// <summary>The minutes of setup and clean-up.</summary>
    public int Turnover { get; init; }

    public int ListedDay { get; init; }

    /// <summary>The last day that is on time; null if there is none.</summary>
    public int? DueDay { get; init; }

    /// <summary>The days of waiting that its urgency allows. Patients of one specialty and category take turns.</summary>
    public int Category { get; init; }

    /// <summary>The first day on which the patient is ready.</summary>
    public int ReadyDay { get; init; }

    /// <summary>The last day on which the surgery can be done at all; null if there is none.</summary>
    public int? LastDay { get; init; }

    /// <summary>The warning that this patient needs, where that is more than everyone is given.</summary>
    public int NoticeDays { get; init; }

    public IReadOnlyList<int> UnavailableDays { get; init; } = [];

    /// <summary>What it takes of the <see cref="AdmissionProblem.Limits"/>, each of which it names once at most.</summary>
    public IReadOnlyList<Demand> Demands { get; init; } = [];

    /// <summary>Giving this patient a date outweighs every aim.</summary>
    public bool MustBeAdmitted { get; init; }

    public Promise? Promise { get; init; }

    /// <summary>The day for which the patient had a date that the hospital took back; null if that never happened.</summary>
    public int? PostponedDay { get; init; }

    /// <summary>Why a person must see to the case before it is given a date; null if nothing is in the way.</summary>
    public string? Hold { get; init; }

    /// <summary>The minutes for which it is expected to hold its theatre and its team.</summary>
    public int Minutes => Duration + Turnover;
}

/// <summary>So much of a limit, on the day of surgery and the days that follow it.</summary>
internal sealed record Demand(ResourceId Limit, int Amount, int Days = 1);

/// <summary>A date that a patient has been given.</summary>
/// <param name="Session">Null if people booked it outside any session. One that the problem does not have is lost.</param>
internal sealed record Promise(int Day, string? Session, SurgeonId? Surgeon)
{
    /// <summary>Why it cannot be kept where it is, such as its surgeon's leave; null if nothing is known against it.</summary>
    public string? Obstacle { get; init; }
}
