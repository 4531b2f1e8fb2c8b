using Scsp.Core.Model;

namespace Scsp.Core.Rules;

/// <summary>(35): a patient is called from the waiting list only for surgery that should fit within opening hours.</summary>
internal sealed class AddOnWithinHours : BookingRule
{
    protected override string? Fault(Entry entry, Snapshot snapshot) =>
        !snapshot.MustTreat(entry.Case.Id) && !Fits(entry, snapshot)
            ? "An add-on must fit within the opening hours of an elective day"
            : null;

    private static bool Fits(Entry entry, Snapshot snapshot)
    {
        if (entry.Theatre?.Hours is not { } own)
        {
            return snapshot.AddOnHours.Any(hours => hours.Contains(entry.Operating));
        }

        var day = snapshot.Hospital.Calendar.DayOf(entry.Booking.Start);
        return snapshot.AddOnHours.Any(day.Span.Overlaps) && own.Any(hours => hours.Contains(entry.Operating));
    }
}
