using Scsp.Core.Model;
using Scsp.Core.Time;
using Scsp.Records.Facts;

namespace Scsp.Records.Reading;

/// <summary>Where and when an Appointment says that surgery is.</summary>
internal sealed record Place(TheatreId? Theatre, SurgeonId? Surgeon, Moment Start)
{
    public static Place Of(Booking booking) => new(booking.Theatre, booking.Surgeon, booking.Start);

    /// <summary>Null while it lacks a theatre or a surgeon.</summary>
    public Booking? For(CaseId id, IReadOnlyList<ResourceId>? resources = null) =>
        this is { Theatre: { } theatre, Surgeon: { } surgeon }
            ? new(id, theatre, surgeon, Start) { Resources = resources ?? [] }
            : null;

    /// <summary>Whether all that differs is that we have since found out who or where was meant.</summary>
    public bool IsRenamingOf(Place before) =>
        Start == before.Start
        && (Theatre == before.Theatre || before.Theatre is null)
        && (Surgeon == before.Surgeon || before.Surgeon is not { } vague || Alias.Is(vague.Value));
}

/// <summary>
/// What we remember about a booking, which the EHR's current state does not tell. Its members are stored by name.
/// </summary>
/// <param name="Seen">Where it last stood.</param>
/// <param name="FirstGiven">The start that the patient was first told, or that a person last chose.</param>
internal sealed record BookingNote(Place Seen, Moment FirstGiven)
{
    /// <summary>Where we found it, or where a person last put it.</summary>
    public Place? Chosen { get; init; }

    /// <summary>Where we have tried to move it. A move to anywhere else is a person's.</summary>
    public IReadOnlyList<Place> Intended { get; init; } = [];

    public Moment? PinnedUntil { get; init; }

    /// <summary>When we first saw it cancelled; null while it was not.</summary>
    public Moment? Cancelled { get; init; }

    /// <summary>We cancelled it, because its order was.</summary>
    public bool FollowedItsOrder { get; init; }

    /// <summary>We have seen it booked, so it was more than an offer.</summary>
    public bool WasBooked { get; init; }

    /// <summary>It could not be placed, so its start passing does not mean that it began.</summary>
    public bool IsStranded { get; init; }

    /// <summary>The rules that people set aside when they booked it. Null until its day is planned.</summary>
    public Waivers? Waived { get; init; }

    /// <summary>
    /// The bookings that people put it closer behind than our turnover allows, by id, with the minutes between.
    /// </summary>
    public IReadOnlyDictionary<string, int>? Follows { get; init; }

    /// <summary>Its turnover and team when its gaps were last measured. If these change, they are measured again.</summary>
    public string? Measured { get; init; }

    /// <summary>The minutes within which its order had to start when we last looked, or zero for an elective.</summary>
    public int? Urgency { get; init; }

    /// <summary>When we first saw its priority raised.</summary>
    public Moment? UpgradedAt { get; init; }

    /// <summary>Its priority rose, and the time that it has is too late for the new one.</summary>
    public bool NeedsNewTime { get; init; }

    /// <summary>
    /// What the chart last said of its surgery, if that reached past its booked end and so may have moved others.
    /// </summary>
    public Window? Believed { get; init; }

    /// <summary>We moved it because of a chart that has since been corrected.</summary>
    public bool MayReturn { get; init; }

    /// <summary>The EHR's own Slots that we set out to move or free with it, by id, with the version that each had.</summary>
    public IReadOnlyDictionary<string, string?>? SlotsLeft { get; init; }
}

[Flags]
internal enum Waivers
{
    None = 0,
    TheatreEquipped = 1,
    TheatreOpen = 2,
    SurgeonQualified = 4,
    SurgeonOnDuty = 8,
    OrderedTime = 16,

    /// <summary>A closure or an absence reached into its setup or clean-up.</summary>
    TurnoverClear = 32,
}
