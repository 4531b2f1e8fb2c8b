using Scsp.Core.Time;
using Scsp.Records.Facts;
using Scsp.Records.Identity;
using Scsp.Records.Settings;

namespace Scsp.Records.Reading;

/// <summary>Files each booking and chart under its case.</summary>
internal sealed class CaseFiles(ResolvedRecord record, BookingNotes notes)
{
    private readonly FactSet _facts = record.Facts;
    private readonly BookingReader _reader = new(record, notes);
    private readonly SurgeryEvidence _evidence = new(record);

    /// <summary>In order of id.</summary>
    public List<CaseFile> All()
    {
        var surgical = SurgicalBookings();
        var bookings = surgical.ToLookup(entry => entry.Order.Key, entry => entry.Booking);
        var combined = surgical
            .Where(entry => entry.Booking.Appointment.HoldsTime)
            .SelectMany(entry => entry.Booking.OtherParts)
            .Select(order => order.Key)
            .ToHashSet();
        var charts = new ChartIndex(record, surgical);
        var unreadable = _facts
            .All<SetAside>()
            .Where(aside => aside.Key.Type is "Appointment" or "Encounter" or "Procedure")
            .SelectMany(aside => aside.Mentions)
            .ToHashSet();
        var standIns = surgical.Select(entry => entry.Order).Where(order => order.IsStandIn);
        return
        [
            .. _facts.All<OrderFact>().Concat(standIns).Select(FileOf).OrderBy(file => file.Id.Value, StringComparer.Ordinal),
        ];

        CaseFile FileOf(OrderFact order)
        {
            var own = InOrder([.. bookings[order.Key]]);
            var progress = charts.Of(order).Where(chart => _evidence.Weigh(chart, order, own) != Likelihood.No).ToList();
            return new CaseFile(order, own, progress)
            {
                IsCombined = combined.Contains(order.Key),
                Doubt = unreadable.Contains(order.Key)
                    ? "one of its Appointments or Encounters cannot be read"
                    : DoubtAbout(order, own, progress, charts),
            };
        }
    }

    // Beside a live booking in a theatre, one that names no theatre is a visit.
    private static List<TheatreBooking> InOrder(List<TheatreBooking> bookings)
    {
        var hasTheatre = bookings.Exists(booking => booking.Theatre is not null && booking.Appointment.IsLive);
        return
        [
            .. bookings
                .Where(booking => booking.Theatre is not null || !hasTheatre)
                .OrderBy(booking => booking.Note?.Seen.Start)
                .ThenBy(booking => booking.Id, StringComparer.Ordinal),
        ];
    }

    private string? DoubtAbout(OrderFact order, List<TheatreBooking> bookings, List<ProgressFact> progress, ChartIndex charts)
    {
        if (progress.Count > 0 && progress.TrueForAll(chart => _evidence.Weigh(chart, order, bookings) == Likelihood.Perhaps))
        {
            return $"{progress[0].Key} may be its surgery, though it is not coded as what was ordered";
        }

        if (bookings.Find(booking => booking is { Theatre: null, IsElsewhere: false, Appointment.IsFulfilled: true }) is { } done)
        {
            return $"{done.Appointment.Key} is fulfilled and may have been its surgery, though it names no theatre";
        }

        return charts.UnexplainedSince(order.Patient, order.Listed) is { } other && !order.IsStandIn
            ? $"the patient has {other} in a theatre, which names no order and may be this surgery. If so, link the two"
            : null;
    }

    private List<(OrderFact Order, TheatreBooking Booking)> SurgicalBookings()
    {
        List<(OrderFact, TheatreBooking)> found = [];
        foreach (var appointment in _facts.All<AppointmentFact>())
        {
            var orders = OrdersOf(appointment);
            if (orders.Count == 0 && IsCaseWithoutOrder(appointment))
            {
                orders = [StandInFor(appointment)];
            }

            if (orders is [var order, ..] && _evidence.IsBookingFor(appointment, order))
            {
                found.Add((order, _reader.Read(appointment, orders)));
            }
        }

        return found;
    }

    // A booking for several procedures belongs to its most pressing order, and stands for as long as any of them does.
    private List<OrderFact> OrdersOf(AppointmentFact appointment) =>
        [
            .. appointment
                .Orders.Select(_facts.Find<OrderFact>)
                .OfType<OrderFact>()
                .OrderBy(order => order.State != OrderState.Active)
                .ThenBy(order => order.IsNonElective ? order.Listed + order.Within : Moment.DistantFuture),
        ];

    // With no patient and no order, an Appointment in a theatre is a session or a closure.
    private bool IsCaseWithoutOrder(AppointmentFact appointment) =>
        appointment.Start is not null
        && _facts.TheatreIn(appointment) is not null
        && (
            appointment.Orders.Count > 0 || appointment.Participants.Any(party => party.Actor.Type is "Patient" or Alias.AnyType)
        );

    private OrderFact StandInFor(AppointmentFact appointment)
    {
        var patient = appointment.Patient ?? new ResourceKey("Patient", Alias.OfStranger($"{appointment.Key}"));
        var firstGiven = notes.Of(appointment.Key.Id)?.FirstGiven ?? appointment.Start!.Value;
        var within = record.Conventions.Hospital.Urgency.Category3Days * Conventions.Day;
        return new OrderFact(OrderState.Active, patient, IsNonElective: false, firstGiven, within, appointment.Specialty, [])
        {
            Key = appointment.Key,
            Subject = patient.IsAlias ? null : new PatientReference($"{patient}"),
        };
    }
}
