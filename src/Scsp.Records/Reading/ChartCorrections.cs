using Scsp.Core.Model;
using Scsp.Core.Time;
using Scsp.Records.Settings;

namespace Scsp.Records.Reading;

/// <summary>Notices a chart that takes back what it said, and lets the cases that it displaced go back.</summary>
internal sealed class ChartCorrections(BookingNotes notes, Moment now)
{
    private readonly List<Place> _corrected = [];

    /// <param name="surgery">What is charted for a booking now, if anything.</param>
    public void Observe(TheatreBooking booking, Surgery? surgery)
    {
        var believed = surgery is null ? (Window?)null : new Window(surgery.Start, surgery.EndAsOf(now));
        if (booking.Note?.Believed is { } before && IsTakenBack(before, believed, surgery))
        {
            _corrected.Add(booking.Place);
        }

        var mayDisplace =
            believed?.End > (booking.Appointment.End ?? booking.Appointment.Start) && believed.Value.End > now - Conventions.Day;
        notes.Amend(booking.Id, note => note with { Believed = mayDisplace ? believed : null });
    }

    /// <summary>A booking that is allowed back to where people had it, if a corrected chart may be why we moved it.</summary>
    public TheatreBooking Release(TheatreBooking booking)
    {
        var chosen = booking.Note?.Chosen;
        if (chosen is not null && chosen != booking.Place && _corrected.Exists(cause => IsBehind(chosen, cause)))
        {
            notes.Amend(booking.Id, note => note with { MayReturn = true });
            return booking with { Note = notes.Of(booking.Id) };
        }

        return booking;
    }

    private static bool IsBehind(Place chosen, Place cause) =>
        chosen.Start >= cause.Start && (chosen.Theatre == cause.Theatre || chosen.Surgeon == cause.Surgeon);

    // Ending a little before a revised end is how an overrun usually ends, and ending before an expected one is an underrun.
    private static bool IsTakenBack(Window before, Window? believed, Surgery? surgery) =>
        believed is not { } current
        || current.Start < before.Start
        || (before.Minutes > surgery!.Case.Duration && current.End <= before.End - (2 * Surgery.OverrunStep));
}
