using Scsp.Core.Model;
using Scsp.Core.Time;
using Scsp.Records.Facts;

namespace Scsp.Records.Reading;

/// <summary>Everything that the record holds about one case.</summary>
/// <param name="Order">Its order, or a stand-in if it has only a booking.</param>
/// <param name="Bookings">Its Appointments for surgery, whatever their status, by start.</param>
/// <param name="Progress">Its Encounters in a theatre, and the Procedures that are its surgery.</param>
internal sealed record CaseFile(OrderFact Order, IReadOnlyList<TheatreBooking> Bookings, IReadOnlyList<ProgressFact> Progress)
{
    private const string StandInPrefix = "Appointment:";

    public CaseId Id => IdOf(Order.Key);

    /// <summary>It is done as part of another order's booking.</summary>
    public bool IsCombined { get; init; }

    /// <summary>Why we cannot tell whether it is already booked or done. If so, we do not book it.</summary>
    public string? Doubt { get; init; }

    /// <summary>A case has its order's id, or if it has no order, one that is made from its booking's.</summary>
    public static CaseId IdOf(ResourceKey key) => new(key.Type == "Appointment" ? $"{StandInPrefix}{key.Id}" : key.Id);

    public static ResourceKey KeyOf(CaseId id) =>
        id.Value.StartsWith(StandInPrefix, StringComparison.Ordinal)
            ? new("Appointment", id.Value[StandInPrefix.Length..])
            : new("ServiceRequest", id.Value);
}

/// <summary>An Appointment for a case's surgery.</summary>
/// <param name="Theatre">The participant that is the theatre, if any.</param>
/// <param name="Surgeon">The participant that is the surgeon, if any.</param>
/// <param name="Note">Null if it has never had a time.</param>
internal sealed record TheatreBooking(AppointmentFact Appointment, Participant? Theatre, Participant? Surgeon, BookingNote? Note)
{
    /// <summary>Why it must be left as it is, if it must.</summary>
    public string? Obstacle { get; init; }

    /// <summary>It is in a theatre that the settings leave to someone else.</summary>
    public bool IsElsewhere { get; init; }

    /// <summary>Its anaesthetists and equipment, where we schedule those.</summary>
    public IReadOnlyList<Seat> Seats { get; init; } = [];

    /// <summary>Everyone else who is on it and has not declined.</summary>
    public IReadOnlyList<SurgeonId> Team { get; init; } = [];

    /// <summary>The other orders that it carries out.</summary>
    public IReadOnlyList<OrderFact> OtherParts { get; init; } = [];

    public string Id => Appointment.Key.Id;

    public IReadOnlyList<ResourceId> Resources => Seats.Count == 0 ? [] : [.. Seats.Select(seat => seat.Resource)];

    public Place Place => Note!.Seen;

    public Moment Start => Place.Start;

    /// <summary>An add-on or a date that we proposed, and that nobody has yet confirmed.</summary>
    public bool IsOffer => Appointment is { OurId: not null, Status: AppointmentStatus.Proposed };

    /// <summary>An offer for a day in the weeks ahead.</summary>
    public bool IsDateOffer => IsOffer && Appointment.AnswerBy is not null;

    /// <summary>It had a date, and has it no longer.</summary>
    public bool IsDropped =>
        Appointment is { Start: not null } and ({ IsCancelled: true } or { Status: AppointmentStatus.Waitlist });

    /// <summary>
    /// The hospital took its date back. That is assumed unless the record shows otherwise, since to forget a postponed patient
    /// is the worse mistake.
    /// </summary>
    public bool WasPostponed
    {
        get
        {
            var wasConfirmed = Note?.WasBooked == true || Appointment.PatientParty?.HasAccepted == true;
            var wasOnlyOffered = Appointment is { OurId: not null, IsCancelled: true } && !wasConfirmed;

            // In R4's code system, every reason that is the patient's is "pat" or begins with "pat-".
            var wasThePatientsDoing =
                Appointment is { Status: AppointmentStatus.Noshow } or { PatientParty.HasDeclined: true }
                || Appointment.CancellationReason is "pat" or ['p', 'a', 't', '-', ..];
            return IsDropped && !wasOnlyOffered && !wasThePatientsDoing && Note?.FollowedItsOrder != true;
        }
    }
}

/// <summary>A participant who is a limited resource.</summary>
internal sealed record Seat(Participant Participant, ResourceId Resource);
