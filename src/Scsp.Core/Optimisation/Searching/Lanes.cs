using Scsp.Core.Model;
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
            Claim(Of(surgery.Theatre), surgery.HeldAsOf(snapshot.Now), late);
            Claim(surgery.Surgeon is { } surgeon ? Of(surgeon) : null, surgery.HeldAsOf(snapshot.Now), late);
            Claim(Of(surgery.Case.Patient), new(surgery.Start, surgery.EndAsOf(snapshot.Now)), late);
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
            lane = new(Count++, id.Value) { IsReserved = theatre?.Reserved == true, Present = _pools.PresentIn(id) };
            _theatres[id] = Without(theatre?.Closed, lane);
        }

        return lane;
    }

    public Lane Of(SurgeonId id)
    {
        if (!_surgeons.TryGetValue(id, out var lane))
        {
            var surgeon = _snapshot.Hospital.Find(id);
            Window[] shifts = [.. (surgeon?.Available ?? []).Where(shift => shift.End > _snapshot.Now && shift.Minutes > 0)];
            _surgeons[id] = lane = Without(surgeon?.Away, new(Count++, id.Value) { Shifts = shifts });
        }

        return lane;
    }

    public Lane Of(PatientId id) => _patients.TryGetValue(id, out var lane) ? lane : _patients[id] = new(Count++, id.Value);

    /// <summary>Null for a patient with nothing to clash with, who then costs the search nothing.</summary>
    public Lane? Find(PatientId id) => _patients.GetValueOrDefault(id);

    public Lane[] TheatresFor(Case @case)
    {
        var theatres = _snapshot.Hospital.TheatresFor(@case);
        return _suitable.TryGetValue(theatres, out var lanes)
            ? lanes
            : _suitable[theatres] = [.. theatres.Select(theatre => Of(theatre.Id))];
    }

    private Lane Without(IReadOnlyList<Window>? times, Lane lane)
    {
        for (var index = 0; index < times?.Count; index++)
        {
            Claim(lane, times[index]);
        }

        return lane;
    }

    private void Claim(Lane? lane, Window time, Samples? late = null)
    {
        if (time.End > _snapshot.Now)
        {
            lane?.Block(time);
        }

        if (late is { } samples)
        {
            lane?.Occupy(time, samples);
        }
    }
}
