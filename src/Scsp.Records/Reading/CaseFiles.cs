using Scsp.Core.Model;
using Scsp.Core.Time;
using Scsp.Records.Facts;
using Scsp.Records.Settings;

namespace Scsp.Records.Reading;

/// <summary>Files each Appointment and Encounter under its order, and notes what people have changed.</summary>
internal sealed class CaseFiles(FactSet facts, Conventions conventions, Staff staff, BookingNotes notes, Moment now)
{
    private readonly Moment _endOfDay = Moment.Max(
        conventions.Calendar.DayOf(now).Span.End,
        conventions.Calendar.At(conventions.Calendar.DateOf(now).AddDays(1), TimeOnly.MinValue)
    );

    private readonly HashSet<ResourceKey> _inDoubt =
    [
        .. facts
            .All<SetAside>()
            .Where(aside => aside.Key.Type is "Appointment" or "Encounter" or "Procedure" or "PractitionerRole")
            .SelectMany(aside =>
                aside
                    .Mentions.Append(aside.Key)
                    .Where(key => key.Type == "ServiceRequest" || aside.Key.Type == "PractitionerRole")
            ),
    ];

    public List<CaseFile> All()
    {
        var surgical = facts
            .All<AppointmentFact>()
            .Where(IsForSurgery)
            .Select(appointment => (appointment, orders: OrdersOf(appointment)))
            .Where(e => e.orders.Count > 0)
            .ToList();
        var bookings = surgical.ToLookup(entry => entry.orders[0].Key, entry => Read(entry.appointment, entry.orders[0]));
        var combined = surgical
            .Where(entry => !entry.appointment.IsCancelled)
            .SelectMany(entry => entry.orders.Skip(1))
            .Select(order => order.Key)
            .ToHashSet();
        var progress = facts
            .All<ProgressFact>()
            .SelectMany(
                fact =>
                    fact.Orders.Concat(
                            fact.Appointments.SelectMany(id =>
                                facts.LastKnown(id) is AppointmentFact booking ? booking.Orders : []
                            )
                        )
                        .Distinct(),
                (fact, order) => (order, fact)
            )
            .ToLookup(entry => entry.order, entry => entry.fact);

        return
        [
            .. facts
                .All<OrderFact>()
                .Select(order => new CaseFile(
                    order,
                    [
                        .. WithoutVisits([.. bookings[order.Key]])
                            .OrderBy(booking => booking.Note?.Seen.Start)
                            .ThenBy(booking => booking.Appointment.Key.Id, StringComparer.Ordinal),
                    ],
                    [.. progress[order.Key]]
                )
                {
                    IsCombined = combined.Contains(order.Key),
                    HasUnusableRecord = _inDoubt.Contains(order.Key),
                }),
        ];
    }

    public Participant? TheatreIn(AppointmentFact appointment) =>
        appointment.Participants.FirstOrDefault(party => facts.LastKnown(party.Actor) is TheatreFact);

    // A pre-admission clinic may be based on the same order. It is in a room that is not a theatre.
    private bool IsForSurgery(AppointmentFact appointment) =>
        appointment.Orders.Count > 0
        && (TheatreIn(appointment) is not null || !appointment.Participants.Any(party => party.Actor.Type == "Location"));

    private static IEnumerable<TheatreBooking> WithoutVisits(List<TheatreBooking> bookings) =>
        bookings.Exists(booking => booking.Theatre is not null && booking.Appointment.IsLive)
            ? bookings.Where(booking => booking.Theatre is not null)
            : bookings;

    // A booking for several procedures belongs to its most pressing order, and stands for as long as any of them does.
    private List<OrderFact> OrdersOf(AppointmentFact appointment) =>
        [
            .. appointment
                .Orders.Select(facts.Find<OrderFact>)
                .OfType<OrderFact>()
                .OrderBy(order => order.State != OrderState.Active)
                .ThenBy(order => !order.IsNonElective),
        ];

    private TheatreBooking Read(AppointmentFact appointment, OrderFact order)
    {
        var (theatre, surgeons) = (TheatreIn(appointment), staff.SurgeonsIn(appointment, order));
        var surgeon = surgeons is [var only] ? only : null;
        var id = appointment.Key.Id;
        if (appointment.Start is { } start)
        {
            var place = new Place(
                theatre is null ? null : new TheatreId(theatre.Actor.Id),
                surgeon is null ? null : staff.PersonOf(surgeon.Actor),
                start
            );
            var isFirstSight = !notes.Notes.ContainsKey(id);
            notes.Observe(id, place, isFirstSight ? FromSlot(appointment, place) : null, _endOfDay);
            if (isFirstSight && appointment.IsCancelled)
            {
                notes.Amend(id, note => note with { Cancelled = Moment.Min(start, now) });
            }
        }

        notes.Amend(id, note =>
            appointment.IsCancelled == note.Cancelled.HasValue
                ? note
                : note with
                {
                    Cancelled = appointment.IsCancelled ? now : null,
                }
        );
        return new TheatreBooking(appointment, theatre, surgeon, notes.Notes.GetValueOrDefault(id))
        {
            Seats =
            [
                .. appointment
                    .Participants.Where(party => party != surgeon)
                    .Select(party => staff.ResourceOf(party) is { } resource ? new Seat(party, resource) : null)
                    .OfType<Seat>()
                    .DistinctBy(seat => seat.Resource),
            ],
            Obstacle =
                surgeons.Count > 1 ? "it names several surgeons, and does not mark one as the primary"
                : appointment.Participants.Any(party =>
                    _inDoubt.Contains(party.Actor) && party.Actor.Type.StartsWith("Practitioner", StringComparison.Ordinal)
                )
                    ? "a practitioner's role cannot be read"
                : notes.IsRefused(appointment.Key.ToString(), now) ? "the EHR refuses our changes to it"
                : null,
        };
    }

    private BookingNote? FromSlot(AppointmentFact appointment, Place place) =>
        appointment.Slots.Select(facts.Find<SlotFact>).FirstOrDefault(slot => slot?.OurId is not null) is { } ours
            ? new BookingNote(place with { Start = ours.Time.Start }, ours.FirstGiven ?? ours.Time.Start)
            : null;
}
