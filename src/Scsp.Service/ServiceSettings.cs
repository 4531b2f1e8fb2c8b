using System.ComponentModel.DataAnnotations;

namespace Scsp.Service;

internal enum Mode
{
    /// <summary>Plans and shows, and writes nothing.</summary>
    Advise,

    /// <summary>Writes what a coordinator accepts.</summary>
    Approve,

    /// <summary>Writes at once.</summary>
    Automatic,
}

/// <summary>The part of the <c>Scheduling</c> section that says when cycles run and whether they write.</summary>
internal sealed record ServiceSettings
{
    public Mode Mode { get; init; } = Mode.Advise;

    [Range(1, 60)]
    public int PollSeconds { get; init; } = 5;

    [Range(1, 60)]
    public int ReconcileMinutes { get; init; } = 10;

    public BrakeSettings Brake { get; init; } = new();

    public ApprovalSettings Approval { get; init; } = new();

    /// <summary>How old the last good cycle may be before what we know counts as stale.</summary>
    public TimeSpan StaleAfter => TimeSpan.FromSeconds(Math.Max(30, 3 * PollSeconds));
}

internal sealed record ApprovalSettings
{
    /// <summary>The time that options leave for a person to choose: none has a new setup begin sooner.</summary>
    [Range(0, 60)]
    public int LeadMinutes { get; init; } = 5;

    /// <summary>How long a non-elective's booking may wait for approval before it is escalated.</summary>
    [Range(0, 240)]
    public int EscalateMinutes { get; init; } = 5;

    /// <summary>
    /// A list that only slides, by up to so many minutes, is written without asking. With 0, every change is asked about.
    /// </summary>
    [Range(0, 240)]
    public int RoutineMinutes { get; init; }
}

internal sealed record BrakeSettings
{
    /// <summary>
    /// The share of the day's bookings that one revision may move although they could stay. At 1 nothing is held.
    /// </summary>
    [Range(0.0, 1.0)]
    public double Share { get; init; } = 0.5;

    /// <summary>So many such moves are always let through, since late in the day a few are a large share.</summary>
    [Range(0, 10_000)]
    public int FreeMoves { get; init; } = 5;
}
