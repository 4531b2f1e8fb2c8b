using Scsp.Core.Durations;
using Scsp.Core.Model;
using Scsp.Core.Time;
using Scsp.Records.Facts;
using Scsp.Records.Identity;
using Scsp.Records.Reading;

namespace Scsp.Records.Learning;

/// <summary>What we remember of a booking's length, as the Appointment does not say who chose it.</summary>
/// <param name="Given">What people allowed; null if they never said, or we cannot tell.</param>
/// <param name="Seen">What the Appointment last said.</param>
/// <param name="Settled">
/// What it is planned with from now on, whatever is learned later. Null until there is a reason to fix it.
/// </param>
internal sealed record LengthNote(int? Given, int? Seen, int? Settled);

/// <summary>Decides how long each case is planned to take, at one moment. A booking's length is replaced once at most.</summary>
/// <param name="horizon">The end of the days being planned. Bookings after it keep their lengths until their turn comes.</param>
internal sealed class Lengths(DurationLearning learning, ResolvedRecord record, IReadOnlyList<CaseFile> files, Moment horizon)
{
    private const int Step = 5;

    /// <summary>A smaller difference from the booked length is not worth a change.</summary>
    private const int LeastChange = 10;

    private readonly FactSet _facts = record.Facts;
    private readonly Dictionary<SurgeonId, Wording> _surgeons = [];
    private readonly SortedDictionary<string, LengthNote> _notes = learning.Notes;
    private DurationEstimator? _estimator;

    private List<TheatreBooking> Live =>
        field ??= [.. files.SelectMany(file => file.Bookings).Where(booking => booking.Appointment.HoldsTime)];

    /// <summary>Takes in the cases that have finished. Until this is called, nothing is estimated.</summary>
    public void Learn(IEnumerable<CaseFile> begun, Charting charting)
    {
        _notes
            .Keys.Where(id => !_facts.Knows(new ResourceKey("Appointment", id)))
            .ToList()
            .ForEach(id => _notes.Remove(id));
        _estimator = learning.Learn(
            begun.SelectMany(file => charting.Of(file).Select(charted => LessonOf(file, charted))).OfType<Lesson>(),
            record.Now
        );
    }

    /// <param name="case">With the length that applies when nothing better is known.</param>
    /// <param name="turnoverInside">The minutes that a booking needs on top of the surgery's own.</param>
    public Case Apply(Case @case, CaseFile file, TheatreBooking? booking, int turnoverInside)
    {
        var note = booking is null ? null : NoteOn(booking.Appointment, file.Order);
        var given = note is null ? file.Order.Minutes : note.Given;
        var isInPlay = booking is null || file.Order.IsNonElective || !(booking.Appointment.Start >= horizon);
        var surgeon = booking?.Note?.Seen.Surgeon ?? (@case.Surgeons is [var only] ? only : null);
        var estimate =
            isInPlay && _estimator is { IsEmpty: false } ? _estimator.Estimate(TraitsOf(file, booking, surgeon)) : null;
        var isBooked = booking?.Appointment.Minutes is not null;
        var minutes =
            note?.Settled
            ?? (isBooked ? given ?? booking!.Appointment.Minutes!.Value : (given ?? @case.Duration) + turnoverInside);
        var hasBegun =
            booking is not null && !(booking.Appointment.IsLive && booking.Start > record.Now && file.Progress.Count == 0);
        var turnover = @case.Setup + @case.Cleanup - turnoverInside;
        if (note?.Settled is null && !hasBegun)
        {
            var better = Replacement(estimate, given, minutes, turnoverInside);

            // An estimate is a guess, and a guess moves nobody else.
            better = better > minutes && isBooked && better + turnover > RoomAfter(booking!) ? null : better;
            minutes = better ?? minutes;
            if (note is not null && (better is not null || note is { Seen: null, Given: null }))
            {
                _notes[booking!.Id] = note with { Settled = minutes };
            }
        }

        if (booking is { Appointment: { Minutes: null, Start: not null } } && RoomAfter(booking) is { } room)
        {
            minutes = Math.Min(minutes, room > turnover + Step ? room - turnover : room);
        }

        return @case with
        {
            Duration = minutes,
            Spread = estimate is { IsInformed: true } ? Math.Round(estimate.Sigma, 2) : @case.Spread,
        };
    }

    private int? Replacement(DurationEstimate? estimate, int? given, int minutes, int turnoverInside)
    {
        if (estimate is null)
        {
            return null;
        }

        var better = Math.Max(Step, (int)Math.Round(estimate.Mean / Step) * Step) + turnoverInside;
        var mayReplace = record.Conventions.Bookings.ReplaceBookedLengths && estimate.BeatsBooked;
        var isBetter = given is null ? estimate.IsInformed : mayReplace && Math.Abs(better - minutes) >= LeastChange;
        return isBetter ? better : null;
    }

    /// <summary>The minutes from a booking's start to that of the next one that needs its theatre or any of its people.</summary>
    private int? RoomAfter(TheatreBooking booking)
    {
        static IEnumerable<SurgeonId> People(TheatreBooking each) =>
            each.Place.Surgeon is { } surgeon ? each.Team.Append(surgeon) : each.Team;

        return Live.Where(next => next.Start > booking.Start)
            .Where(next => next.Place.Theatre == booking.Place.Theatre || People(next).Intersect(People(booking)).Any())
            .Min(next => (int?)(next.Start - booking.Start));
    }

    /// <summary>What a surgery teaches; null if its times cannot be believed.</summary>
    private Lesson? LessonOf(CaseFile file, Charted charted)
    {
        var isPartOfAnother = file.IsCombined && charted.Booking is null;
        if (isPartOfAnother || charted is not { IsTimed: true, Surgery: { End: { } end } surgery } || end > record.Now)
        {
            return null;
        }

        // Some EHRs fill in an Encounter's times from its booking, and would hand our own length back to us.
        var minutes = end - surgery.Start;
        var isEcho =
            charted.Booking is { Appointment: var booked }
            && surgery.Start == booked.Start
            && end == booked.End
            && NoteOn(booked, file.Order).Given != minutes;
        return isEcho || minutes is < 1 or > CaseTraits.LongestMinutes
            ? null
            : new Lesson(end.Minutes, minutes, TraitsOf(file, charted.Booking, surgery.Surgeon));
    }

    private CaseTraits TraitsOf(CaseFile file, TheatreBooking? booking, SurgeonId? surgeon)
    {
        List<OrderFact> orders = [file.Order, .. booking?.OtherParts ?? []];
        return new CaseTraits
        {
            Procedure = Wording.Combine(orders.Select(order => order.Names.Procedure)),
            ProcedureCodes = Wording.Combine(orders.Select(order => order.Names.ProcedureCodes)),
            Surgeon = surgeon is { } id ? WordingOf(id) : default,
            Specialty = file.Order.Names.Specialty is { IsEmpty: false } named
                ? named
                : Wording.OfNames(record.Staff.SpecialtiesOf(surgeon is { } one ? [one] : []).BareCodes),
            Urgency = file.Order.IsNonElective ? CaseTraits.NonElective : CaseTraits.Elective,
            Booked = booking is null ? file.Order.Minutes : NoteOn(booking.Appointment, file.Order).Given,
            IsLive = true,
        };
    }

    private Wording WordingOf(SurgeonId surgeon)
    {
        if (!_surgeons.TryGetValue(surgeon, out var wording))
        {
            wording = Wording.OfNames(surgeon.Value, record.Staff.NameOf(surgeon));
            _surgeons[surgeon] = wording;
        }

        return wording;
    }

    private LengthNote NoteOn(AppointmentFact appointment, OrderFact order)
    {
        var length = appointment.Minutes;
        var hasOurSlot = appointment.Slots.Any(slot => _facts.LastKnown(slot)?.OurId is not null);
        return _notes[appointment.Key.Id] = _notes.GetValueOrDefault(appointment.Key.Id) switch
        {
            // We made it, or handled it before the database was lost, so its length may be ours.
            null when appointment.OurId is not null || hasOurSlot => new LengthNote(order.Minutes, length, length),
            null => new LengthNote(length ?? order.Minutes, length, null),
            var same when same.Seen == length => same,
            var ours when length is null || length == (ours.Settled ?? ours.Given) => ours with { Seen = length },

            // It had no times until it was placed, perhaps by us.
            { Seen: null } placed when hasOurSlot => placed with { Seen = length, Settled = length },

            // A person changed it. If that overrules us, they have the last word.
            var theirs => new LengthNote(length, length, theirs.Settled is null ? null : length),
        };
    }
}
