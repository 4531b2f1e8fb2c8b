using Scsp.Core.Model;
using Scsp.Core.Time;
using Scsp.Records.Facts;
using Scsp.Records.Reading;
using Scsp.Reporting.Facts;

namespace Scsp.Service.Figures;

/// <summary>The record's finished and cancelled cases, as a report counts them.</summary>
internal sealed class CaseFigures(HospitalView view, BookingTrails trails)
{
    private readonly HospitalCalendar _calendar = view.Snapshot.Hospital.Calendar;

    public IEnumerable<CaseRecord> All() =>
        view.Charts.Where(chart => chart.Surgery?.End <= view.Snapshot.Now).Select(Done).Concat(Cancelled());

    private static string ReasonFor(CaseFile file, AppointmentFact appointment) =>
        appointment switch
        {
            { CancellationReason: { } code } => InWords(code),
            { Status: AppointmentStatus.Noshow } => "Did not attend",
            { Status: AppointmentStatus.Waitlist } => "Put back on the waiting list",
            _ => file.Order.State == OrderState.Cancelled ? "Order withdrawn" : "",
        };

    // R4's own reasons come in families, such as pat-fb. A hospital's own code is shown as it is.
    private static string InWords(string code) =>
        code.Split('-')[0] switch
        {
            "pat" => "The patient",
            "prov" => "The provider",
            "maint" => "Equipment or maintenance",
            "meds" => "Preparation incomplete",
            "other" or "oth" => "Other",
            _ => code,
        };

    private CaseRecord Done(Charted chart)
    {
        var surgery = chart.Surgery!;
        var file = view.Files[surgery.Case.Id];
        var trail = trails.Of(chart.Booking);
        var record = new CaseRecord(ReportTagger.Of(view, file, new Place(surgery.Theatre, surgery.Surgeon, surgery.Start)))
        {
            Procedure = ReportTagger.ProcedureOf(file.Order),
            Emergency = file.Order.IsNonElective ? EmergencyOf(surgery, chart.IsTimed) : null,
            Changes = trail is null ? null : new BookingChanges(trail.Retimings, trail.Reassignments),
        };

        // Times that were taken from the booking would show every case as punctual and rightly sized.
        if (!chart.IsTimed)
        {
            return record;
        }

        // Of a booking that we made, the order says what length people allowed.
        var isOurs = chart.Booking?.Appointment.OurId is not null;
        var bookedStart = trail?.First.Start ?? chart.Booking?.Start;
        var bookedLength = trail?.Minutes ?? chart.Booking?.Appointment.Minutes;
        return record with
        {
            Start = _calendar.WallClock(surgery.Start),
            Minutes = surgery.End!.Value - surgery.Start,
            BookedStart = bookedStart is { } start ? _calendar.WallClock(start) : null,
            BookedMinutes = isOurs ? file.Order.Minutes : bookedLength - CleanupInside(surgery.Case),
        };
    }

    private int CleanupInside(Case @case) => TurnoverInside.Of(@case, view.Record.Conventions.Hospital.BookedTime).Cleanup;

    private EmergencyRecord EmergencyOf(Surgery surgery, bool isTimed)
    {
        var urgency = view.Record.Conventions.Hospital.Urgency;
        var within = surgery.Case.Due - surgery.Case.Listed;
        var priority = within switch
        {
            _ when within <= urgency.StatMinutes => "Stat",
            _ when within <= urgency.AsapMinutes => "ASAP",
            _ => "Urgent",
        };

        // An order may be entered after its surgery has begun.
        var wait = Math.Max(0, surgery.Start - surgery.Case.Listed);
        return isTimed ? new(priority, wait, WasInTime: wait <= within) : new(priority, null, null);
    }

    // Only a booking that we saw standing in its day's lists is known to have been cancelled on that day.
    private IEnumerable<CaseRecord> Cancelled()
    {
        foreach (var file in view.Files.Values.Where(file => !file.Order.IsNonElective))
        {
            foreach (var booking in file.Bookings.Where(booking => trails.Of(booking) is not null))
            {
                var trail = trails.Of(booking)!;
                foreach (var place in trail.PutOffFrom)
                {
                    yield return Cancellation(file, place, trail.Minutes, "Moved to another day");
                }

                var isOffOnTheDay = trail.CalledOff is { } at && _calendar.DateOf(at) >= _calendar.DateOf(trail.Last.Start);
                if (isOffOnTheDay && IsCancellation(file, booking))
                {
                    yield return Cancellation(file, trail.Last, trail.Minutes, ReasonFor(file, booking.Appointment));
                }
            }
        }
    }

    // Some EHRs move a case by cancelling its booking and making another. An offer that lapses was never a booking.
    private bool IsCancellation(CaseFile file, TheatreBooking booking)
    {
        var date = _calendar.DateOf(booking.Start);
        var isRebooked = file.Bookings.Any(other =>
            other != booking && other.Appointment.HoldsTime && _calendar.DateOf(other.Start) == date
        );
        var wasDone = view.Charts.Any(chart =>
            chart.Surgery?.Case.Id == file.Id && _calendar.DateOf(chart.Surgery.Start) == date
        );
        return !isRebooked && !wasDone && booking.Appointment is { OurId: null, Status: not AppointmentStatus.EnteredInError };
    }

    private CaseRecord Cancellation(CaseFile file, Place place, int? minutes, string reason) =>
        new(ReportTagger.Of(view, file, place))
        {
            BookedStart = _calendar.WallClock(place.Start),
            BookedMinutes = minutes,
            Cancellation = new CancellationRecord(reason, WasOnTheDay: true),
        };
}
