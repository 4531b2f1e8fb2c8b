using Scsp.Core.Model;
using Scsp.Core.Optimisation.Costs;
using Scsp.Core.Optimisation.Resources;
using Scsp.Core.Optimisation.Uncertainty;
using Scsp.Core.Time;

namespace Scsp.Core.Optimisation.Searching;

/// <summary>A snapshot's theatres, surgeons and patients as lanes, each made when first asked for.</summary>
internal sealed class Lanes
{
    private readonly Snapshot _snapshot;
    private readonly Pools _pools;
    private readonly Dictionary<TheatreId, Lane> _theatres = [];
    private readonly Dictionary<SurgeonId, Lane> _surgeons = [];
    private readonly Dictionary<PatientId, Lane> _patients = [];
    private readonly Dictionary<IReadOnlyList<Theatre>, Lane[]> _suitable = new(ReferenceEqualityComparer.Instance);

    public Lanes(Snapshot snapshot, Pools pools)
    {
        (_snapshot, _pools) = (snapshot, pools);
        foreach (var surgery in snapshot.Surgeries)
        {
            var late = surgery.End is null ? DurationSampler.Remaining(surgery, snapshot.Now) : (Samples?)null;
            var time = surgery.TimeAsOf(snapshot.Now);
            Claim(Of(surgery.Theatre), surgery.HeldAsOf(snapshot.Now), surgery, late);
            foreach (var person in surgery.Surgeon is { } surgeon ? surgery.Case.Team.Prepend(surgeon) : surgery.Case.Team)
            {
                Claim(Of(person), snapshot.Hospital.TimeOf(person, surgery.Case, time), surgery, late);
            }

            Claim(Of(surgery.Case.Patient), time, surgery, late);
        }

        foreach (var commitment in snapshot.Commitments)
        {
            Claim(commitment.Theatre is { } theatre ? Of(theatre) : null, commitment.Time);
            Claim(commitment.Surgeon is { } surgeon ? Of(surgeon) : null, commitment.Time);
            Claim(commitment.Patient is { } patient ? Of(patient) : null, commitment.Time);
        }
    }

    public int Count { get; private set; }

    public Lane Of(TheatreId id)
    {
        if (!_theatres.TryGetValue(id, out var lane))
        {
            var theatre = _snapshot.Hospital.Find(id);
            var isAlwaysOpen = theatre is null || (theatre.Available is [var only] && only == Window.Always);
            lane = new(Count++, id.Value)
            {
                Theatre = theatre,
                IsReserved = theatre?.Reserved == true,
                Present = _pools.PresentIn(id),
                Shifts = isAlwaysOpen ? null : StillToCome(theatre!.Available),
                Hours = theatre?.Hours is { } own ? new OpeningHours(StillToCome(own)) : null,
            };
            _theatres[id] = Without(theatre?.Closed, lane);
        }

        return lane;
    }

    public Lane Of(SurgeonId id)
    {
        if (!_surgeons.TryGetValue(id, out var lane))
        {
            var surgeon = _snapshot.Hospital.Find(id);
            lane = new(Count++, id.Value)
            {
                Surgeon = surgeon,
                Shifts = StillToCome(surgeon?.Available ?? []),
                SkipsTurnover = surgeon?.Alternates == true,
            };
            _surgeons[id] = Without(surgeon?.Away, lane);
        }

        return lane;
    }

    public Lane Of(PatientId id) =>
        _patients.TryGetValue(id, out var lane) ? lane : _patients[id] = new(Count++, id.Value) { SkipsTurnover = true };

    /// <summary>Null for a patient with nothing to clash with, who then costs the search nothing.</summary>
    public Lane? Find(PatientId id) => _patients.GetValueOrDefault(id);

    public Lane[] TheatresFor(Case @case)
    {
        var theatres = _snapshot.Hospital.TheatresFor(@case);
        return _suitable.TryGetValue(theatres, out var lanes)
            ? lanes
            : _suitable[theatres] = [.. theatres.Select(theatre => Of(theatre.Id))];
    }

    private Window[] StillToCome(IReadOnlyList<Window> times) =>
        [.. times.Where(time => time.End > _snapshot.Now && time.Minutes > 0)];

    private Lane Without(IReadOnlyList<Window>? times, Lane lane)
    {
        for (var index = 0; index < times?.Count; index++)
        {
            Claim(lane, times[index]);
        }

        return lane;
    }

    private void Claim(Lane? lane, Window time, Surgery? by = null, Samples? late = null)
    {
        if (time.End > _snapshot.Now)
        {
            lane?.Block(time, by);
        }

        if (late is { } samples)
        {
            lane?.Occupy(time, samples, by!);
        }
    }
}
