using Scsp.Core.Durations;
using Scsp.Core.Model;
using Scsp.Core.Time;
using Scsp.Records.Facts;
using Scsp.Records.Reading;
using Scsp.Records.Settings;

namespace Scsp.Records.Learning;

/// <summary>What we remember of a booking's length, as the Appointment does not say who chose it.</summary>
/// <param name="Given">What people allowed; null if they never said, or we cannot tell.</param>
/// <param name="Seen">What the Appointment last said.</param>
/// <param name="Settled">What it is planned with from now on, whatever is learned later. Null until there is a reason to fix it.</param>
internal sealed record LengthNote(int? Given, int? Seen, int? Settled);

/// <summary>Decides how long each case is planned to take, at one moment. A booking's length is replaced once at most.</summary>
/// <param name="horizon">The end of the days being planned. Bookings after it keep their lengths until their turn comes.</param>
internal sealed class Lengths(
    DurationLearning learning,
    BookingSettings settings,
    FactSet facts,
    Staff staff,
    Moment now,
    Moment horizon
)
{
    private const int Step = 5;

    /// <summary>A smaller difference from the booked length is not worth a change.</summary>
    private const int LeastChange = 10;

    private readonly Dictionary<SurgeonId, Wording> _surgeons = [];
    private readonly SortedDictionary<string, LengthNote> _notes = learning.Notes;
    private DurationEstimator? _estimator;

    /// <summary>Takes in the cases that have finished. Until this is called, nothing is estimated.</summary>
    public void Learn(IEnumerable<CaseFile> begun, Charting charting)
    {
        _notes
            .Keys.Where(id => !facts.Knows(new ResourceKey("Appointment", id)))
            .ToList()
            .ForEach(id => _notes.Remove(id));
        _estimator = learning.Learn(
            begun.SelectMany(file => charting.Of(file).Select(charted => LessonOf(file, charted))).OfType<Lesson>(),
            now
        );
    }

    /// <param name="case">With the length that applies when nothing better is known.</param>
    public Case Apply(Case @case, CaseFile file, TheatreBooking? booking)
    {
        var note = booking is null ? null : NoteOn(booking.Appointment, file.Order);
        var given = note is null ? file.Order.Minutes : note.Given;
        var isInPlay = booking is null || file.Order.IsNonElective || !(booking.Appointment.Start >= horizon);
        var surgeon = booking?.Note?.Seen.Surgeon ?? (@case.Surgeons is [var only] ? only : null);
        var estimate =
            isInPlay && _estimator is { IsEmpty: false } ? _estimator.Estimate(TraitsOf(file, booking, surgeon)) : null;
        var minutes = note?.Settled ?? given ?? @case.Duration;
        if (
            note?.Settled is null
            && (booking is null || (booking.Appointment.IsLive && booking.Start > now && file.Progress.Count == 0))
        )
        {
            var better = estimate is null ? 0 : Math.Max(Step, (int)Math.Round(estimate.Mean / Step) * Step);
            var isReplaced = given is null
                ? estimate?.IsInformed == true
                : settings.ReplaceBookedLengths && estimate?.BeatsBooked == true && Math.Abs(better - minutes) >= LeastChange;
            minutes = isReplaced ? better : minutes;
            if (note is not null && (isReplaced || note is { Seen: null, Given: null }))
            {
                _notes[booking!.Appointment.Key.Id] = note with { Settled = minutes };
            }
        }

        return @case with
        {
            Duration = minutes,
            Spread = estimate is { IsInformed: true } ? Math.Round(estimate.Sigma, 2) : @case.Spread,
        };
    }

    /// <summary>What a surgery teaches; null if its times cannot be believed.</summary>
    private Lesson? LessonOf(CaseFile file, Charted charted)
    {
        if (
            charted is not { IsTimed: true, Surgery: { End: { } end } surgery }
            || end > now
            || (file.IsCombined && charted.Booking is null)
        )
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
        List<OrderFact> orders =
        [
            file.Order,
            .. (booking?.Appointment.Orders ?? [])
                .Where(key => key != file.Order.Key)
                .Select(facts.Find<OrderFact>)
                .OfType<OrderFact>()
                .Where(other => other.State != OrderState.Cancelled),
        ];
        return new CaseTraits
        {
            Procedure = Wording.Combine(orders.Select(order => order.Names.Procedure)),
            ProcedureCodes = Wording.Combine(orders.Select(order => order.Names.ProcedureCodes)),
            Surgeon =
                surgeon is not { } id ? default
                : _surgeons.TryGetValue(id, out var known) ? known
                : _surgeons[id] = Wording.OfNames(id.Value, staff.NameOf(id)),
            Specialty = file.Order.Names.Specialty is { IsEmpty: false } named
                ? named
                : Wording.OfNames(staff.SpecialtiesOf(surgeon is { } one ? [one] : []).BareCodes),
            Urgency = file.Order.IsNonElective ? CaseTraits.NonElective : CaseTraits.Elective,
            Booked = booking is null ? file.Order.Minutes : NoteOn(booking.Appointment, file.Order).Given,
            IsLive = true,
        };
    }

    private LengthNote NoteOn(AppointmentFact appointment, OrderFact order)
    {
        var length = appointment.End - appointment.Start is > 0 and var minutes ? minutes : (int?)null;
        var hasOurSlot = appointment.Slots.Any(slot => facts.LastKnown(slot)?.OurId is not null);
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
