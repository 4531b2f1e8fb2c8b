using Scsp.Core.Model;
using Scsp.Core.Time;
using Scsp.Records.Facts;
using Scsp.Records.Identity;

namespace Scsp.Records.Reading;

/// <summary>Reads who and where one booking names, and notes what people have changed in it.</summary>
internal sealed class BookingReader(ResolvedRecord record, BookingNotes notes)
{
    private readonly Staff _staff = record.Staff;
    private readonly HospitalCalendar _calendar = record.Conventions.Calendar;

    private readonly Moment _endOfDay = Moment.Max(
        record.Conventions.Calendar.DayOf(record.Now).Span.End,
        record.Conventions.Calendar.At(record.Conventions.Calendar.DateOf(record.Now).AddDays(1), TimeOnly.MinValue)
    );

    private readonly HashSet<ResourceKey> _unreadableRoles =
    [
        .. record
            .Facts.All<SetAside>()
            .Where(aside => aside.Key.Type == "PractitionerRole")
            .SelectMany(aside => aside.Mentions.Append(aside.Key)),
    ];

    /// <param name="orders">The one that it belongs to comes first.</param>
    public TheatreBooking Read(AppointmentFact appointment, List<OrderFact> orders)
    {
        var order = orders[0];
        var theatre = record.Facts.TheatreIn(appointment);
        var surgeon = SurgeonIn(appointment, order);
        if (appointment.Start is { } start)
        {
            TheatreId? room = theatre is null ? null : new TheatreId(theatre.Actor.Id);
            var person = surgeon is null ? UnnamedSurgeon(appointment, order, room) : _staff.PersonOf(surgeon.Actor);
            Observe(appointment, order, new Place(room, person, start));
        }

        NoteStatus(appointment);
        var others = appointment.Participants.Where(party => party != surgeon && !party.HasDeclined).ToList();
        var seats = others.Select(SeatOf).OfType<Seat>().DistinctBy(seat => seat.Resource).ToList();
        var team = others
            .Where(party => _staff.ResourceOf(party) is null)
            .Select(party => _staff.PersonOf(party.Actor))
            .Where(person => surgeon is null || person != _staff.PersonOf(surgeon.Actor))
            .OfType<SurgeonId>();
        return new TheatreBooking(appointment, theatre, surgeon, notes.Of(appointment.Key.Id))
        {
            Seats = seats,
            Team = [.. team.Distinct()],
            OtherParts = [.. orders.Skip(1).Where(part => part.State != OrderState.Cancelled)],
            IsElsewhere = theatre is null && Places(appointment).Any(IsSomeoneElsesTheatre),
            Obstacle = ObstacleTo(appointment, order, theatre, surgeon),
        };
    }

    private static IEnumerable<ResourceKey> Places(AppointmentFact appointment) =>
        appointment.Participants.Select(party => party.Actor).Where(actor => actor.Type is "Location" or Alias.AnyType);

    private bool IsSomeoneElsesTheatre(ResourceKey place) =>
        record.Facts.LastKnown(place) is LocationFact { Exclusion: TheatreExclusion.NotOurs };

    private Seat? SeatOf(Participant party) => _staff.ResourceOf(party) is { } resource ? new Seat(party, resource) : null;

    // Of several, the first stands for the surgeon and the rest are the team. One who declined counts only if nobody took over.
    private Participant? SurgeonIn(AppointmentFact appointment, OrderFact order)
    {
        var ranked = appointment
            .Participants.Where(party => party.IsPractitioner)
            .Select(party => (Party: party, Rank: RankAsSurgeon(party, order)))
            .Where(candidate => candidate.Rank is not null)
            .OrderBy(candidate => candidate.Rank)
            .ToList();
        var willing = ranked.Find(candidate => !candidate.Party.HasDeclined);
        var isTakenOver =
            willing.Party is not null && (willing.Rank <= Math.Max(1, ranked[0].Rank!.Value) || willing.Party.Types.IsEmpty);
        return isTakenOver ? willing.Party : ranked.FirstOrDefault().Party;
    }

    /// <summary>Lower is likelier. Null for someone who cannot be the surgeon.</summary>
    private int? RankAsSurgeon(Participant party, OrderFact order)
    {
        var person = _staff.PersonOf(party.Actor)!.Value;
        var isOrdered = _staff.WhoMayOperate(order).Contains(person);
        var isAnaesthetist = record.Conventions.Anaesthetist.Matches(party.Types);
        return party switch
        {
            _ when record.Conventions.Surgeon.Matches(party.Types) => isOrdered ? 0 : 1,
            _ when isAnaesthetist => null,
            _ when isOrdered => party.Types.IsEmpty ? 2 : 3,
            _ when _staff.IsSurgeon(person) || _staff.HasLeft(person) => party.Types.IsEmpty ? 4 : 5,
            _ when _staff.IsKnownOnlyFromBookings(person) => 6,
            _ => null,
        };
    }

    // We name a surgeon only where the order says who may operate, and the booking cannot already have one.
    private SurgeonId? UnnamedSurgeon(AppointmentFact appointment, OrderFact order, TheatreId? theatre)
    {
        var mayHaveOne = appointment.Participants.Any(party => party.Actor.Type == Alias.AnyType);
        if (theatre is not { } room || (!mayHaveOne && _staff.WhoMayOperate(order).Count > 0))
        {
            return null;
        }

        var note = notes.Of(appointment.Key.Id);
        var ours = note
            ?.Intended.Append(note.Seen)
            .FirstOrDefault(place => place.Theatre == room && place.Start == appointment.Start);
        return Staff.IsUnnamed(ours?.Surgeon)
            ? ours!.Surgeon
            : Staff.Unnamed(room, _calendar.DayOf(appointment.Start!.Value).Date);
    }

    private void Observe(AppointmentFact appointment, OrderFact order, Place place)
    {
        var id = appointment.Key.Id;
        var isFirstSight = notes.Of(id) is null;
        notes.Observe(id, place, isFirstSight ? FromSlot(appointment, place) : null, _endOfDay);
        notes.Amend(id, note => Upgrades.Observe(note, order, appointment, record.Now));
        if (isFirstSight && appointment.IsCancelled)
        {
            notes.Amend(id, note => note with { Cancelled = Moment.Min(place.Start, record.Now) });
        }
    }

    private void NoteStatus(AppointmentFact appointment) =>
        notes.Amend(appointment.Key.Id, note => note with
        {
            Cancelled = appointment.IsCancelled ? note.Cancelled ?? record.Now : null,
            WasBooked = note.WasBooked || appointment.Status == AppointmentStatus.Booked,
        });

    private BookingNote? FromSlot(AppointmentFact appointment, Place place) =>
        appointment.Slots.Select(record.Facts.Find<SlotFact>).FirstOrDefault(slot => slot?.OurId is not null) is { } ours
            ? new BookingNote(place with { Start = ours.Time.Start }, ours.FirstGiven ?? ours.Time.Start)
            : null;

    private string? ObstacleTo(AppointmentFact appointment, OrderFact order, Participant? theatre, Participant? surgeon)
    {
        var parties = appointment.Participants;
        var lostOrder = order.IsStandIn ? appointment.Orders.Select(FaultOf).FirstOrDefault(fault => fault is not null) : null;
        return appointment switch
        {
            { Doubt: { } doubt } => doubt,
            _ when lostOrder is not null => $"its order {lostOrder}",
            _ when order.Doubt is not null => $"its order is in doubt: {order.Doubt}",
            _ when parties.Any(party => party is { HasDeclined: true, Actor.Type: "Patient" }) => "the patient has declined it",
            _ when surgeon?.HasDeclined == true => "its surgeon has declined it",
            _ when theatre?.HasDeclined == true => "its theatre has declined it",
            _ when theatre is null && Places(appointment).Any() => "the place that it names is not one of our theatres",
            _ when parties.Any(party => party.IsPractitioner && _unreadableRoles.Contains(party.Actor)) =>
                "a practitioner's role cannot be read",
            _ when notes.IsRefused($"{appointment.Key}", record.Now) => "the EHR refuses our changes to it",
            _ => null,
        };
    }

    // An order that is merely not for surgery is no fault: the booking is then a case in its own right.
    private string? FaultOf(ResourceKey order) =>
        record.Facts.Find<SetAside>(order) switch
        {
            { } aside => $"cannot be read: {aside.Reason}",
            _ => record.Facts.IsDeleted(order) ? "has been deleted" : null,
        };
}
