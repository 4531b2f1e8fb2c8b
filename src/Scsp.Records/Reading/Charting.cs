using Scsp.Core.Model;
using Scsp.Core.Time;
using Scsp.Records.Facts;
using Scsp.Records.Settings;

namespace Scsp.Records.Reading;

/// <summary>What the record says has been operated on, and under which booking.</summary>
/// <param name="Surgery">Null if the record does not say where or when.</param>
/// <param name="IsTimed">Its start and end were both charted, by the same kind of record, rather than presumed.</param>
internal sealed record Charted(TheatreBooking? Booking, Surgery? Surgery, bool IsTimed = false);

/// <summary>Pieces surgeries together from Encounters, Procedures and the status of bookings.</summary>
internal sealed class Charting(CaseMapper cases, Staff staff, Moment now)
{
    /// <summary>How long past its expected end a surgery is believed to be under way. After that, someone forgot to close it.</summary>
    public const int LongestOverrun = 12 * 60;

    public List<Charted> Of(CaseFile file)
    {
        List<Charted> charted =
        [
            .. file.Progress.GroupBy(fact => BookingOf(fact, file)).Select(facts => Combine(file, facts.Key, [.. facts])),
        ];
        var saidToBeDone = file.Bookings.Where(booking =>
            booking.Note is not null
            && !charted.Exists(known => known.Booking == booking)
            && (
                booking.Appointment.Status == AppointmentStatus.Fulfilled
                || (file.Order.State == OrderState.Completed && booking.Appointment.IsLive && booking.Start <= now)
            )
        );
        return [.. charted, .. saidToBeDone.Select(booking => Combine(file, booking, []))];
    }

    /// <summary>An open record is over if its theatre has since begun another case.</summary>
    public static List<Surgery> CloseSuperseded(List<Surgery> surgeries, Moment now)
    {
        var byTheatre = surgeries.ToLookup(surgery => surgery.Theatre);
        return surgeries.ConvertAll(surgery =>
            surgery.End is null
            && byTheatre[surgery.Theatre]
                .FirstOrDefault(next =>
                    next.Start >= surgery.ExpectedEnd() && next.Start <= now && next.Case.Patient != surgery.Case.Patient
                )
                is not null
                ? surgery with
                {
                    End = surgery.ExpectedEnd(),
                }
                : surgery
        );
    }

    // A record that names only the order belongs to the nearest booking, unless that is an elective's second stage on another day.
    private static TheatreBooking? BookingOf(ProgressFact fact, CaseFile file) =>
        file.Bookings.FirstOrDefault(booking =>
            booking.Note is not null && !booking.Appointment.IsCancelled && fact.Appointments.Contains(booking.Appointment.Key)
        )
        ?? file.Bookings.Where(booking =>
                booking.Appointment.IsLive || booking is { Note: not null, Appointment.Status: AppointmentStatus.Fulfilled }
            )
            .Where(booking => file.Order.IsNonElective || !(booking.Start - fact.Start > Conventions.Day))
            .MinBy(booking => Math.Abs(booking.Start - fact.Start ?? 0));

    private Charted Combine(CaseFile file, TheatreBooking? booking, List<ProgressFact> facts)
    {
        // A patient who came back to theatre has two Encounters, and the latest is the one that matters now.
        var encounter = facts.Where(fact => fact.Key.Type == "Encounter").MaxBy(fact => (!fact.IsOver, fact.Start));
        var procedures = facts.FindAll(fact => fact.Key.Type == "Procedure" && !(fact.End <= encounter?.Start));
        var theatre = (encounter?.Theatre ?? procedures.Find(fact => fact.Theatre is not null)?.Theatre) is { } key
            ? new TheatreId(key.Id)
            : booking?.Place.Theatre;
        var start = encounter?.Start ?? procedures.Min(fact => fact.Start) ?? booking?.Start;
        if (theatre is null || start is null)
        {
            return new Charted(booking, null);
        }

        var @case = cases.Map(file, booking);
        var named = facts.SelectMany(fact => fact.Performers).Select(staff.PersonOf).OfType<SurgeonId>().ToList();
        var surgeon =
            booking?.Place.Surgeon is { } booked && (named.Contains(booked) || !named.Exists(@case.Surgeons.Contains))
                ? booked
                : named
                    .Where(staff.IsSurgeon)
                    .OrderBy(person => !@case.Surgeons.Contains(person))
                    .Cast<SurgeonId?>()
                    .FirstOrDefault()
                    ?? (@case.Surgeons is [var only] ? only : null);
        var isOver =
            facts.Count == 0 || encounter?.IsOver == true || (procedures.Count > 0 && procedures.TrueForAll(fact => fact.IsOver));
        var end = !isOver ? null : encounter?.End ?? procedures.Max(fact => fact.End) ?? (Moment?)(start.Value + @case.Duration);
        var isTimed = encounter is null
            ? procedures.Count > 0 && procedures.TrueForAll(fact => fact is { Start: not null, End: not null })
            : encounter is { Start: not null, End: not null };
        return new Charted(
            booking,
            new Surgery(@case, theatre.Value, surgeon, start.Value, end) { Resources = booking?.Resources ?? [] },
            isTimed
        );
    }
}
