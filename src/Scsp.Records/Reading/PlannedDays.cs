using Scsp.Core.Time;
using Scsp.Records.Settings;

namespace Scsp.Records.Reading;

/// <summary>
/// The days whose lists are being planned: today's, tomorrow's once today has closed, and any more that are set.
/// </summary>
internal sealed class PlannedDays
{
    public PlannedDays(Conventions conventions, Moment now)
    {
        var today = conventions.Calendar.DayOf(now);
        var count = (now < today.Open.End ? 1 : 2) + conventions.Bookings.LookAheadDays;
        var days = Enumerable.Range(0, count).Select(ahead => conventions.Calendar.Day(today.Date.AddDays(ahead))).ToList();
        Today = today.Span;
        Span = new Window(today.Span.Start, days[^1].Span.End);
        AddOnHours =
        [
            .. from day in days
            where conventions.Bookings.AddOns && conventions.Hospital.TakesElectivesOn(day.Date) && now < day.Open.End
            select day.Open,
        ];
    }

    public Window Today { get; }

    /// <summary>From the start of today to the end of the last of them.</summary>
    public Window Span { get; }

    public IReadOnlyList<Window> AddOnHours { get; }

    /// <summary>Whether a booking was cancelled today, or was for one of these days.</summary>
    public bool IsCancelledToday(TheatreBooking booking) =>
        booking is { Appointment.IsCancelled: true, Note: { } note }
        && (note.Cancelled >= Span.Start || Span.Contains(booking.Start));
}
