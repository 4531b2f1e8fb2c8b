using Scsp.Core.Model;
using Scsp.Core.Time;
using Scsp.Records.Facts;

namespace Scsp.Records.Reading;

/// <summary>Everything that the EHR holds about one order.</summary>
/// <param name="Bookings">Its Appointments for surgery, whatever their status, by start.</param>
/// <param name="Progress">Its Encounters in a theatre and its Procedures.</param>
internal sealed record CaseFile(OrderFact Order, IReadOnlyList<TheatreBooking> Bookings, IReadOnlyList<ProgressFact> Progress)
{
    public CaseId Id => new(Order.Key.Id);

    /// <summary>It is done as part of another order's booking.</summary>
    public bool IsCombined { get; init; }

    /// <summary>An Appointment or Encounter of its cannot be read, so we cannot tell whether it is booked.</summary>
    public bool HasUnusableRecord { get; init; }
}

/// <summary>An Appointment for a case's surgery.</summary>
/// <param name="Theatre">The participant that is the theatre, if any.</param>
/// <param name="Surgeon">The participant that is the surgeon, if any.</param>
/// <param name="Note">Null if it has never had a time.</param>
internal sealed record TheatreBooking(AppointmentFact Appointment, Participant? Theatre, Participant? Surgeon, BookingNote? Note)
{
    /// <summary>Why it must be left as it is, if it must.</summary>
    public string? Obstacle { get; init; }

    /// <summary>Its anaesthetists and equipment, where we schedule those.</summary>
    public IReadOnlyList<Seat> Seats { get; init; } = [];

    public IReadOnlyList<ResourceId> Resources => Seats.Count == 0 ? [] : [.. Seats.Select(seat => seat.Resource)];

    public Place Place => Note!.Seen;

    public Moment Start => Place.Start;
}

/// <summary>A participant who is a limited resource.</summary>
internal sealed record Seat(Participant Participant, ResourceId Resource);
