using Scsp.Core.Model;
using Scsp.Core.Time;
using Scsp.Records.Availability;
using Scsp.Records.Facts;
using Scsp.Records.Identity;
using Scsp.Records.Settings;

namespace Scsp.Records.Reading;

/// <summary>
/// What people booked is workable until news says otherwise. So whichever of our rules a booking broke when we first planned
/// its day, or when a person last moved it, is waived for that booking. A rule that it comes to break later is news.
/// </summary>
internal sealed class PeoplesChoices(ResolvedRecord record, BookingNotes notes, Rosters rosters, SlotDiaries diaries)
{
    /// <summary>A case that people booked outside the hours may start at least this much later and still go ahead.</summary>
    private const int LeastSlip = 120;

    /// <summary>
    /// Adds the hours that were waived to the rosters. They stay when the booking moves, as others may now rest on them.
    /// </summary>
    public void ExtendHours(IEnumerable<BookedCase> bookings)
    {
        foreach (var (_, booking, @case, _) in bookings)
        {
            var chosen = booking.Note!.Chosen!;
            var waived = notes.Of(booking.Id)!.Waived ?? Waivers.None;
            var time = new Window(chosen.Start - @case.Setup, chosen.Start + Math.Max(@case.Duration, LeastSlip));
            if (waived.HasFlag(Waivers.TheatreOpen) && chosen.Theatre is { } theatre)
            {
                rosters.Extend(theatre, time);
            }

            if (waived.HasFlag(Waivers.SurgeonOnDuty) && chosen.Surgeon is { } surgeon)
            {
                rosters.Extend(surgeon, time);
            }
        }
    }

    /// <summary>The case with what was waived for it allowed.</summary>
    public Case Honour(Case @case, CaseFile file, TheatreBooking booking)
    {
        @case = WithBuffers(@case, booking);
        var chosen = booking.Note!.Chosen ?? booking.Place;
        var waived = booking.Note.Waived ?? BrokenBy(@case, file, booking, chosen);
        notes.Amend(booking.Id, note => note with { Waived = waived });

        var keepsSurgeon = waived.HasFlag(Waivers.SurgeonQualified) && !record.Staff.HasLeft(chosen.Surgeon!.Value);

        // A specialty that no order gives is our guess, and a guess is no reason to leave the theatre that people chose.
        var isGuessed = file.Order.Specialty.IsEmpty;
        var keepsTheatre =
            isGuessed || waived.HasFlag(Waivers.TheatreEquipped) || IsEquipped(chosen.Theatre, file, booking, @case);
        return @case with
        {
            Surgeons = keepsSurgeon && chosen.Surgeon == booking.Place.Surgeon ? [chosen.Surgeon!.Value] : @case.Surgeons,
            ChosenTheatre = keepsTheatre && booking.Appointment.OurId is null ? chosen.Theatre : null,
            Ready = waived.HasFlag(Waivers.OrderedTime) ? Earlier(@case.Ready, chosen.Start, file.Order) : @case.Ready,
            ReturnTo = booking.Note.MayReturn && !@case.Pinned ? chosen.For(@case.Id) : null,
        };
    }

    private static Moment? Earlier(Moment? ready, Moment booked, OrderFact order) =>
        new[] { ready is { } moment ? Moment.Min(moment, booked) : ready, order.Fasted }.Max();

    private Waivers BrokenBy(Case @case, CaseFile file, TheatreBooking booking, Place chosen)
    {
        // What we booked ourselves kept every rule, so whatever it breaks now is news.
        var isOurs = booking.Appointment.OurId is not null && !@case.Pinned;
        bool Misses(IEnumerable<Window> hours) =>
            !hours.Any(window => window.Contains(chosen.Start - @case.Setup) || window.Contains(chosen.Start));

        (Waivers Rule, bool IsBroken)[] rules =
        [
            (Waivers.TheatreEquipped, chosen.Theatre is not null && !IsEquipped(chosen.Theatre, file, booking, @case)),
            (Waivers.TheatreOpen, chosen.Theatre is { } theatre && Misses(rosters.StatedHours(theatre))),
            (Waivers.SurgeonQualified, chosen.Surgeon is { } named && !@case.Surgeons.Contains(named)),
            (Waivers.SurgeonOnDuty, chosen.Surgeon is { } surgeon && Misses(rosters.StatedHours(surgeon))),
            (Waivers.TurnoverClear, Absences(chosen).Any(@case.HeldFrom(chosen.Start).Overlaps)),
            (Waivers.OrderedTime, chosen.Start < file.Order.NotBefore && !record.Conventions.Limits.WaitUntilReady),
        ];
        var isPastTheRosters = chosen.Start >= record.Horizon.End - Conventions.Day;
        return rules
            .Where(rule => rule.IsBroken && (!isOurs || isPastTheRosters))
            .Aggregate(Waivers.None, (all, rule) => all | rule.Rule);
    }

    private IEnumerable<Window> Absences(Place place) =>
        [
            .. place.Theatre is { } theatre ? rosters.Closed(theatre) : [],
            .. place.Surgeon is { } surgeon ? rosters.Away(surgeon) : [],
        ];

    private bool IsEquipped(TheatreId? theatre, CaseFile file, TheatreBooking booking, Case @case)
    {
        var own = @case.Specialty is { } specialty ? Codes.Parse(specialty.Value) : file.Order.Specialty;
        return theatre is { } id
            && booking.OtherParts.Select(part => part.Specialty).Append(own).All(part => rosters.Takes(id, part));
    }

    private Case WithBuffers(Case @case, TheatreBooking booking)
    {
        var time = record.TimeOf(booking.Appointment);
        var slots = diaries.MadeToMeasure(booking.Appointment).Select(slot => slot.Time).Append(time).ToList();
        return slots.Count == 1
            ? @case
            : @case with
            {
                Setup = Math.Max(@case.Setup, time.Start - slots.Min(slot => slot.Start)),
                Cleanup = Math.Max(@case.Cleanup, slots.Max(slot => slot.End) - time.End),
            };
    }
}
