using System.Runtime.InteropServices;
using Scsp.Core.Model;
using Scsp.Core.Time;

namespace Scsp.Core.Planning;

/// <summary>
/// A plan being built. It starts with no bookings and knows what fits, so heuristics only choose the order and the place.
/// It also chooses each booking's anaesthetist and equipment, so no heuristic has to know of them.
/// </summary>
internal sealed partial class Draft
{
    private readonly Dictionary<TheatreId, Timeline> _theatres = [];
    private readonly Dictionary<SurgeonId, Timeline> _surgeons = [];
    private readonly Dictionary<PatientId, Timeline> _patients = [];
    private readonly Dictionary<IReadOnlyList<Theatre>, (Theatre, Timeline)[]> _suitable = new(
        ReferenceEqualityComparer.Instance
    );
    private readonly Dictionary<CaseId, Booking> _bookings = [];
    private readonly Dictionary<CaseId, string> _causes = [];
    private readonly Dictionary<CaseId, string> _knockOns = [];
    private readonly Dictionary<CaseId, TimedCase> _begun = [];
    private ResourceAllocator? _allocator;

    public Draft(Snapshot snapshot)
    {
        Snapshot = snapshot;
        Today = snapshot.Hospital.Calendar.DayOf(snapshot.Now);
        Turnover = BookedTurnover.Of(snapshot);
        foreach (var surgery in snapshot.Surgeries)
        {
            Claim(surgery.Case, surgery.Theatre, surgery.Surgeon, surgery.TimeAsOf(snapshot.Now), surgery);
            if (Turnover.Concerns(surgery.Case.Id))
            {
                _begun[surgery.Case.Id] = new(surgery.Case.Id, surgery.Theatre, surgery.TimeAsOf(snapshot.Now));
            }
        }

        foreach (var commitment in snapshot.Commitments)
        {
            Claim(commitment.Theatre, commitment.Surgeon, commitment.Patient, commitment.Time, commitment);
        }
    }

    public Snapshot Snapshot { get; }

    public BookedTurnover Turnover { get; }

    public TheatreDay Today { get; }

    /// <summary>Made on first use, so that a hospital without limits pays nothing for them.</summary>
    public ResourceAllocator Allocator => _allocator ??= new(Snapshot, Turnover);

    public IReadOnlyCollection<Booking> Bookings => _bookings.Values;

    /// <summary>Why each case was last moved.</summary>
    public IReadOnlyDictionary<CaseId, string> Causes => _causes;

    /// <summary>The cases that must be treated and have no booking yet.</summary>
    public IEnumerable<Case> Unplaced => Snapshot.Cases.Where(@case => !_bookings.ContainsKey(@case.Id));

    /// <summary>A draft that holds some bookings just as they are.</summary>
    public static Draft Holding(Snapshot snapshot, IEnumerable<Booking> bookings)
    {
        var draft = new Draft(snapshot);
        foreach (var booking in bookings)
        {
            draft.Place(booking);
        }

        return draft;
    }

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

    /// <summary>
    /// Books a case that has no booking, at a place known to fit. <see cref="BookingOf"/> then has it with its resources.
    /// </summary>
    public void Place(Booking booking)
    {
        var @case = CaseOf(booking);
        if (@case.Needs.Count + booking.Resources.Count + Snapshot.Hospital.Resources.Count > 0)
        {
            booking = Allocator.Take(booking, @case);
        }

        _bookings.Add(booking.Case, booking);
        Claim(@case, booking.Theatre, booking.Surgeon, @case.SurgeryFrom(booking.Start), booking);
    }

    public void Remove(CaseId id)
    {
        if (_bookings.Remove(id, out var booking))
        {
            Of(booking.Theatre).Remove(booking);
            Of(booking.Surgeon).Remove(booking);
            var @case = CaseOf(booking);
            Of(@case.Patient).Remove(booking);
            for (var index = 0; index < @case.Team.Count; index++)
            {
                Of(@case.Team[index]).Remove(booking);
            }

            _allocator?.GiveBack(id);
        }
    }

    /// <summary>Notes why a case moves. The first cause is the root of the rest, and is the one that is kept.</summary>
    public void Explain(CaseId id, string cause) => _causes.TryAdd(id, cause);

    /// <summary>Notes what a booking ran into.</summary>
    public void Explain(Booking booking, Obstacle obstacle)
    {
        if (_causes.TryAdd(booking.Case, obstacle.Cause) && obstacle.IsOwn)
        {
            _knockOns[booking.Case] = Obstacles.KnockOn(booking, obstacle.Cause, Snapshot);
        }
    }

    /// <summary>Why a case moves, as those that it holds up are to be told; null if it has not moved.</summary>
    public string? KnockOnOf(CaseId id) => _causes.TryGetValue(id, out var cause) ? _knockOns.GetValueOrDefault(id, cause) : null;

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
                    _knockOns.Remove(booking.Case);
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

    private void Claim(Case @case, TheatreId theatre, SurgeonId? surgeon, Window surgery, object by)
    {
        Of(theatre).Add(new(surgery.Start - @case.Setup, surgery.End + @case.Cleanup), by);
        Of(@case.Patient).Add(surgery, by);
        if (surgeon is { } operating)
        {
            Of(operating).Add(Snapshot.Hospital.TimeOf(operating, @case, surgery), by);
        }

        for (var index = 0; index < @case.Team.Count; index++)
        {
            Of(@case.Team[index]).Add(Snapshot.Hospital.TimeOf(@case.Team[index], @case, surgery), by);
        }
    }

    private void Claim(TheatreId? theatre, SurgeonId? surgeon, PatientId? patient, Window time, object by)
    {
        (theatre is null ? null : Of(theatre.Value))?.Add(time, by);
        (surgeon is null ? null : Of(surgeon.Value))?.Add(time, by);
        (patient is null ? null : Of(patient.Value))?.Add(time, by);
    }
}
