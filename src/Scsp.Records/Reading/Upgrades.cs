using Scsp.Core.Time;
using Scsp.Records.Facts;
using Scsp.Records.Settings;

namespace Scsp.Records.Reading;

/// <summary>A booked case whose priority rises is an arrival, with a deadline that runs from when we learnt of it.</summary>
internal static class Upgrades
{
    public static BookingNote Observe(BookingNote note, OrderFact order, AppointmentFact appointment, Moment now)
    {
        var urgency = order.IsNonElective ? order.Within : 0;
        if (note.Urgency == urgency)
        {
            return note;
        }

        if (urgency == 0 || !HasRisen(note, order, appointment))
        {
            return note with { Urgency = urgency, UpgradedAt = urgency == 0 ? null : note.UpgradedAt, NeedsNewTime = false };
        }

        // At first sight we did not see it rise, and a fresh authoredOn is the better witness.
        var since = note.Urgency is null && order.Listed > now - Conventions.Day ? order.Listed : Moment.Max(now, order.Listed);
        var soonEnough = Moment.Max(Moment.Max(now, since) + urgency, order.NotBefore ?? now);
        return note with
        {
            Urgency = urgency,
            UpgradedAt = since,
            NeedsNewTime = appointment.Start > soonEnough,
            PinnedUntil = null,
        };
    }

    /// <summary>When a case arrived, as far as its deadline is concerned.</summary>
    public static Moment Arrival(OrderFact order, BookingNote? note) =>
        order.IsNonElective && note?.UpgradedAt is { } upgraded ? Moment.Max(upgraded, order.Listed) : order.Listed;

    // Whoever wrote a booking after its order last changed knew the priority, and chose the time all the same.
    private static bool HasRisen(BookingNote note, OrderFact order, AppointmentFact appointment) =>
        note.Urgency is { } before
            ? before == 0 || order.Within < before
            : appointment.OurId is null
                && appointment.Start > order.Listed + order.Within
                && !(appointment.Updated > order.Updated);
}
