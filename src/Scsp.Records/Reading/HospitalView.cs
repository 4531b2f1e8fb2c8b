using Scsp.Core.Decisions;
using Scsp.Core.Model;
using Scsp.Records.Facts;
using Scsp.Records.Identity;

namespace Scsp.Records.Reading;

internal enum BookingState
{
    /// <summary>The engine may move it.</summary>
    Planned,

    /// <summary>On a day that is not being planned yet.</summary>
    Later,

    /// <summary>Under way or done, or it may be.</summary>
    Begun,

    /// <summary>It holds its time, and only a person may change it.</summary>
    LeftAlone,

    /// <summary>Its case was cancelled, or it is an offer that has lapsed.</summary>
    ToCancel,
}

/// <summary>A booking, and how we treat it.</summary>
internal sealed record BookedCase(CaseFile File, TheatreBooking Booking, Case Case, BookingState State)
{
    /// <summary>Its start has passed, and nothing in the record says that it has begun.</summary>
    public bool IsPresumed { get; init; }

    /// <summary>Its surgery as the record shows it; null if that does not say where or when.</summary>
    public Surgery? Charted { get; init; }

    public AppointmentFact Appointment => Booking.Appointment;
}

/// <summary>The hospital at one moment, as we read its record.</summary>
/// <param name="Files">Every case, booked or not.</param>
/// <param name="Flags">What a person must see to in the records. The engine flags what is wrong with the plan.</param>
internal sealed record HospitalView(
    ResolvedRecord Record,
    Snapshot Snapshot,
    IReadOnlyDictionary<CaseId, CaseFile> Files,
    IReadOnlyList<BookedCase> Bookings,
    IReadOnlyList<Flag> Flags,
    IReadOnlyList<SetAside> SetAside
)
{
    /// <summary>Every surgery that the record shows, including those that are too long past to matter to the plan.</summary>
    public IReadOnlyList<Charted> Charts { get; init; } = [];
}
