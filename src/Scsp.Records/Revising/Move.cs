using Scsp.Core.Model;
using Scsp.Core.Time;
using Scsp.Records.Facts;
using Scsp.Records.Reading;

namespace Scsp.Records.Revising;

/// <summary>What one Appointment is to become.</summary>
/// <param name="Key">For a new one, the id that we give it.</param>
/// <param name="From">Null for a new one.</param>
/// <param name="Reason">Null if it only needs its Slot.</param>
internal sealed record Move(
    ResourceKey Key,
    CaseFile File,
    Case Case,
    TheatreBooking? From,
    Place To,
    AppointmentStatus Status,
    string? Reason
)
{
    /// <summary>The anaesthetist and equipment that it is to name.</summary>
    public IReadOnlyList<ResourceId> Resources { get; init; } = From?.Resources ?? [];

    /// <summary>The end of the window that its patient is given; null if that was not worked out.</summary>
    public Moment? LikelyBy { get; init; }

    /// <inheritdoc cref="AppointmentFact.AnswerBy"/>
    public Moment? AnswerBy { get; init; } = From?.Appointment.AnswerBy;

    public bool HoldsTime => Status is not (AppointmentStatus.Cancelled or AppointmentStatus.Waitlist);

    /// <summary>A booking that stays as it is keeps its length, even while another awaits approval.</summary>
    public Window Time => (Reason is null ? Held : Case).SurgeryFrom(To.Start);

    /// <summary>Whether an estimate replaces the length that the Appointment has.</summary>
    public bool ChangesLength => Held.Duration != Case.Duration;

    /// <summary>The case as long as its Appointment now makes it.</summary>
    private Case Held { get; } =
        From?.Appointment.Minutes is { } minutes ? Case with { Duration = minutes } : Case;

    /// <summary>Whether its theatre, surgeon or times change.</summary>
    public bool IsRelocated => Reason is not null && (To != From?.Note?.Seen || ChangesLength);

    /// <summary>Whether this takes time that another's booking holds until that one is moved.</summary>
    public bool WaitsFor(Move other, Snapshot snapshot) =>
        HoldsTime
        && other.From is { Appointment.IsLive: true } held
        && new Occupation(Case, To, Resources).ClashesWith(new Occupation(other.Held, held.Place, held.Resources), snapshot);
}
