using System.Runtime.InteropServices;
using Scsp.Core.Model;
using Scsp.Core.Time;

namespace Scsp.Core.Planning;

/// <summary>
/// A plan being built. It starts with no bookings and knows what fits, so heuristics only choose the order and the place.
/// It also chooses each booking's anaesthetist and equipment, so no heuristic has to know of them.
/// </summary>
internal sealed class Draft
{
    private readonly Dictionary<TheatreId, Timeline> _theatres = [];
    private readonly Dictionary<SurgeonId, Timeline> _surgeons = [];
    private readonly Dictionary<PatientId, Timeline> _patients = [];
    private readonly Dictionary<IReadOnlyList<Theatre>, (Theatre, Timeline)[]> _suitable = new(
        ReferenceEqualityComparer.Instance
    );
    private readonly Dictionary<CaseId, Booking> _bookings = [];
    private readonly Dictionary<CaseId, string> _causes = [];
    private Supplies? _supplies;

    public Draft(Snapshot snapshot)
    {
        Snapshot = snapshot;
        Today = snapshot.Hospital.Calendar.DayOf(snapshot.Now);
        foreach (var surgery in snapshot.Surgeries)
        {
            Claim(surgery.Theatre, surgery.Surgeon, null, surgery.HeldAsOf(snapshot.Now), surgery);
            Claim(null, null, surgery.Case.Patient, new Window(surgery.Start, surgery.EndAsOf(snapshot.Now)), surgery);
        }

        foreach (var commitment in snapshot.Commitments)
        {
            Claim(commitment.Theatre, commitment.Surgeon, commitment.Patient, commitment.Time, commitment);
        }
    }

    public Snapshot Snapshot { get; }

    public TheatreDay Today { get; }

    /// <summary>Made on first use, so that a hospital without limits pays nothing for them.</summary>
    public Supplies Supplies => _supplies ??= new(Snapshot);

    public IReadOnlyCollection<Booking> Bookings => _bookings.Values;

    /// <summary>Why each case was last moved.</summary>
    public IReadOnlyDictionary<CaseId, string> Causes => _causes;

    /// <summary>The cases that must be treated and have no booking yet.</summary>
    public IEnumerable<Case> Unplaced => Snapshot.Cases.Where(@case => !_bookings.ContainsKey(@case.Id));

    public Booking? BookingOf(CaseId id) => _bookings.GetValueOrDefault(id);

    public Case CaseOf(Booking booking) => Snapshot.Find(booking.Case)!;

    public Timeline Of(TheatreId id) =>
        CollectionsMarshal.GetValueRefOrAddDefault(_theatres, id, out _) ??= new(Snapshot.Hospital.Find(id)?.Closed ?? []);

    public Timeline Of(SurgeonId id) =>
        CollectionsMarshal.GetValueRefOrAddDefault(_surgeons, id, out _) ??= new(Snapshot.Hospital.Find(id)?.Away ?? []);

    public Timeline Of(PatientId id) => CollectionsMarshal.GetValueRefOrAddDefault(_patients, id, out _) ??= new([]);

    /// <summary>The theatres that are equipped for a case, each with its timeline.</summary>
    public (Theatre Theatre, Timeline Timeline)[] TheatresFor(Case @case)
    {
        var theatres = Snapshot.Hospital.TheatresFor(@case);
        return CollectionsMarshal.GetValueRefOrAddDefault(_suitable, theatres, out _) ??= [
            .. theatres.Select(theatre => (theatre, Of(theatre.Id))),
        ];
    }

    /// <summary>The bookings that a reaction may move, in order: those on today's lists that are not held.</summary>
    public List<Booking> Movable(IEnumerable<Booking> bookings)
    {
        List<Booking> movable =
        [
            .. bookings.Where(booking => booking.Start < Today.Span.End && !Snapshot.IsHeld(CaseOf(booking))),
        ];
        movable.Sort(Plan.InOrder);
        return movable;
    }

    /// <summary>When a theatre's list for today is over.</summary>
    public Moment EndOfList(TheatreId theatre) => Of(theatre).Release(Today.Span.End);

    /// <summary>The first start at or after <paramref name="from"/> that breaks no rule of time; null if there is none.</summary>
    /// <param name="theatre">Null asks only when all else could start.</param>
    public Moment? EarliestStart(Case @case, TheatreId? theatre, Surgeon surgeon, Moment from)
    {
        var known = @case.Kind == CaseKind.NonElective ? Moment.Max(Snapshot.Now, @case.Listed) : Snapshot.Now;
        var start = Moment.Max(Moment.Max(from, known + @case.Setup), @case.FirstStart());
        var (room, operating, patient) = (theatre is { } id ? Of(id) : null, Of(surgeon.Id), Of(@case.Patient));
        for (var index = 0; index < surgeon.Available.Count; index++)
        {
            var shift = surgeon.Available[index];
            start = Moment.Max(start, shift.Start + @case.Setup);
            while (start - @case.Setup < shift.End && start < @case.Allowed.End)
            {
                var held = @case.HeldFrom(start);
                var delay = Math.Max(
                    Math.Max(room?.Delay(held) ?? 0, operating.Delay(held)),
                    patient.Delay(@case.SurgeryFrom(start))
                );
                if (delay == 0 && @case.Needs.Count > 0)
                {
                    if (Supplies.Delay(@case, start) is not { } wait)
                    {
                        return null;
                    }

                    delay = wait;
                }

                if (delay == 0)
                {
                    return start;
                }

                start += delay;
            }
        }

        return null;
    }

    /// <summary>
    /// Books a case that has no booking, at a place known to fit. <see cref="BookingOf"/> then has it with its resources.
    /// </summary>
    public void Place(Booking booking)
    {
        var @case = CaseOf(booking);
        if (@case.Needs.Count + booking.Resources.Count + Snapshot.Hospital.Resources.Count > 0)
        {
            booking = Supplies.Take(booking, @case);
        }

        _bookings.Add(booking.Case, booking);
        Claim(booking.Theatre, booking.Surgeon, null, @case.HeldFrom(booking.Start), booking);
        Claim(null, null, @case.Patient, @case.SurgeryFrom(booking.Start), booking);
    }

    public void Remove(CaseId id)
    {
        if (_bookings.Remove(id, out var booking))
        {
            Of(booking.Theatre).Remove(booking);
            Of(booking.Surgeon).Remove(booking);
            Of(CaseOf(booking).Patient).Remove(booking);
            _supplies?.GiveBack(id);
        }
    }

    /// <summary>Notes why a case moves. The first cause is the root of the rest, and is the one that is kept.</summary>
    public void Explain(CaseId id, string cause) => _causes.TryAdd(id, cause);

    /// <summary>Takes bookings out, to be placed again; the result undoes whatever has been done to them since.</summary>
    public Action Lift(IReadOnlyList<Booking> bookings)
    {
        var causes = bookings.Select(booking => _causes.GetValueOrDefault(booking.Case)).ToList();
        RemoveAll();
        return () =>
        {
            RemoveAll();
            foreach (var (booking, cause) in bookings.Zip(causes))
            {
                Place(booking);
                if (cause is null)
                {
                    _causes.Remove(booking.Case);
                }
            }
        };

        void RemoveAll()
        {
            foreach (var booking in bookings)
            {
                Remove(booking.Case);
            }
        }
    }

    private void Claim(TheatreId? theatre, SurgeonId? surgeon, PatientId? patient, Window time, object by)
    {
        (theatre is null ? null : Of(theatre.Value))?.Add(time, by);
        (surgeon is null ? null : Of(surgeon.Value))?.Add(time, by);
        (patient is null ? null : Of(patient.Value))?.Add(time, by);
    }
}
