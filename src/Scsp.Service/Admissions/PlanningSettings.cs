using System.ComponentModel.DataAnnotations;
using Scsp.Admissions;
using Scsp.Admissions.Model;
using Scsp.Core;

namespace Scsp.Service.Admissions;

/// <summary>The <c>Planning</c> section: how the weeks ahead are planned from the waiting list.</summary>
internal sealed record PlanningSettings
{
    /// <summary>
    /// Whether the service plans the weeks ahead, and dates may be offered. <c>scsp plan</c> prints a plan regardless.
    /// </summary>
    public bool Enabled { get; init; }

    /// <summary>For how long an offer waits for its answer.</summary>
    [Range(1, 28)]
    public int AnswerDays { get; init; } = 3;

    /// <summary>When a booking in the weeks ahead falls through, the plan is made again, but not more often than this.</summary>
    [Range(0, 1440)]
    public int ReplanMinutes { get; init; } = 30;

    [Range(1, 8)]
    public int Weeks { get; init; } = 6;

    /// <summary>Nobody is offered a date that is fewer days away. Today's lists belong to the day's cycle.</summary>
    [Range(1, 55)]
    public int NoticeDays { get; init; } = 7;

    /// <summary>No offer may take a list's chance of running past the end of its session above this.</summary>
    [Range(0.01, 0.5)]
    public double OverrunChance { get; init; } = AdmissionProblem.UsualOverrunChance;

    /// <summary>The minutes of each day's sessions, over all theatres, that emergencies usually take.</summary>
    [Range(0, 100_000)]
    public int EmergencyMinutes { get; init; }

    /// <summary>The ward beds that elective patients may fill, at each site.</summary>
    [Range(0, 10_000)]
    public int? WardBeds { get; init; }

    /// <summary>The nights that a patient is expected to spend in a ward, unless their specialty has its own figure.</summary>
    [Range(0, 90)]
    public int StayNights { get; init; } = 1;

    /// <summary>By the specialty's code.</summary>
    public Dictionary<string, SpecialtyStay> Specialties { get; init; } = [];

    public AdmissionAims Weights { get; init; } = new();

    public long Seed { get; init; } = 1;

    [Range(100, 1_000_000)]
    public int MovesPerPatient { get; init; } = new SearchBudget().MovesPerPatient;

    /// <summary>A search that would take longer is hurried.</summary>
    [Range(1, 3600)]
    public int MaxSeconds { get; init; } = 600;

    /// <exception cref="ScspException">The notice leaves no day to plan.</exception>
    public PlanningSettings Checked() =>
        NoticeDays <= 7 * Weeks
            ? this
            : throw new ScspException(
                $"Planning:NoticeDays is {NoticeDays}, so no day is left to plan. Lower it, or raise Planning:Weeks."
            );

    public SearchBudget Budget() =>
        new() { Seed = Seed, MovesPerPatient = MovesPerPatient, TimeLimit = TimeSpan.FromSeconds(MaxSeconds) };
}

internal sealed record SpecialtyStay
{
    /// <summary>Zero for day surgery.</summary>
    [Range(0, 90)]
    public int StayNights { get; init; }
}
