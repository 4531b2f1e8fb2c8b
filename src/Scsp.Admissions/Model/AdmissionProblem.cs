using System.Globalization;

namespace Scsp.Admissions.Model;

/// <summary>The weeks ahead as plain data. A day is a number: 0 is today, and earlier days are negative.</summary>
internal sealed record AdmissionProblem
{
    /// <summary>A patient whose surgery was postponed is owed a new date within this many days.</summary>
    public const int DaysToRebook = 28;

    public const double UsualOverrunChance = 0.2;

    public required DateOnly Today { get; init; }

    /// <summary>How many days are planned, counting today.</summary>
    public required int Days { get; init; }

    public required IReadOnlyList<BookableSession> Sessions { get; init; }

    /// <summary>Everyone who needs a date, and everyone who has one within these days.</summary>
    public required IReadOnlyList<ListedPatient> Patients { get; init; }

    /// <summary>Surgeons and other members of teams. Someone who is not among them is never available.</summary>
    public required IReadOnlyList<SurgeonTime> Surgeons { get; init; }

    public IReadOnlyList<DailyLimit> Limits { get; init; } = [];

    /// <summary>By day, the minutes of the sessions that emergencies usually take. Empty if they take none.</summary>
    public IReadOnlyList<int> EmergencyMinutes { get; init; } = [];

    /// <summary>No offer may take a list's chance of running past the end of its session above this.</summary>
    public double OverrunChance { get; init; } = UsualOverrunChance;

    /// <summary>The least warning, in days, with which anyone is offered a date.</summary>
    public int NoticeDays { get; init; }

    public AdmissionAims Aims { get; init; } = new();

    public DateOnly DateOf(int day) => Today.AddDays(day);

    /// <summary>A day as staff would say it: "Tue 2 Mar".</summary>
    public string Describe(int day) => DateOf(day).ToString("ddd d MMM", CultureInfo.InvariantCulture);
}
