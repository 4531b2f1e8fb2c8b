using Scsp.Core.Limits;
using Scsp.Core.Model;
using Scsp.Core.Time;

namespace Scsp.Core.Optimisation.Resources;

/// <summary>A snapshot's limited resources, and what each case asks of them.</summary>
internal sealed class Pools
{
    private readonly Handovers _handovers;
    private readonly Dictionary<ResourceId, Pool> _pools;
    private readonly Dictionary<IReadOnlyList<ResourceId>, Pool[]> _options = new(ReferenceEqualityComparer.Instance);
    private readonly Dictionary<TheatreId, (Pool Anaesthetist, Moment Until)> _present = [];

    public Pools(Snapshot snapshot, Handovers handovers)
    {
        _handovers = handovers;
        _pools = snapshot
            .Hospital.Resources.Select((resource, index) => new Pool(index, resource, snapshot.Now))
            .ToDictionary(pool => pool.Resource.Id);
        foreach (var surgery in snapshot.Surgeries.Where(_ => _pools.Count > 0).OrderBy(surgery => surgery.Start))
        {
            foreach (var (resource, time) in Use.Of(surgery, snapshot))
            {
                _pools[resource.Id].Missing.Add(new(time, 1));
                if (resource.Kind == ResourceKind.Anaesthetist)
                {
                    _present[surgery.Theatre] = (_pools[resource.Id], time.End);
                }
            }
        }

        foreach (var commitment in snapshot.Commitments)
        {
            (commitment.Resource is { } id ? _pools.GetValueOrDefault(id) : null)?.Missing.Add(new(commitment.Time, 1));
        }
    }

    public int Count => _pools.Count;

    /// <summary>The anaesthetist of the latest surgery in a theatre, if it is known.</summary>
    public (Pool Anaesthetist, Moment Until)? PresentIn(TheatreId theatre) =>
        _present.TryGetValue(theatre, out var present) ? present : null;

    /// <summary>Null for a case that needs nothing and names nothing, which then costs the search nothing.</summary>
    public Demands? DemandsOf(Case @case, Booking? planned, Booking? published)
    {
        if (@case.Needs.Count == 0 && !(planned?.Resources.Count > 0))
        {
            return null;
        }

        List<Demand> demands = [];

        // Pools come first, as they are the quickest to rule a start out.
        foreach (var need in @case.Needs.OrderBy(need => !need.IsPooled))
        {
            var options = need.IsPooled && need.OneOf.Count != 1 ? [] : Options(need.OneOf);
            demands.Add(Of(options, need.Stay, isNamed: !need.IsPooled));
        }

        // What a booking names without needing it stays with the booking.
        var named = Options(planned?.Resources ?? []);
        foreach (var extra in named.Except(Demands.Match(demands, named).OfType<Pool>()).ToList())
        {
            var stay = @case.Needs.FirstOrDefault(need => need.OneOf.Contains(extra.Resource.Id))?.Stay;
            demands.Add(Of([extra], stay, isNamed: true));
        }

        return new Demands([.. demands], named, Options(published?.Resources ?? []));

        Demand Of(Pool[] options, int? stay, bool isNamed)
        {
            if (stay is { } minutes)
            {
                return new(options, @case.Duration, minutes, isNamed);
            }

            var offset = _handovers.Offset(@case, options, -@case.Setup);
            return new(options, offset, @case.Duration + @case.Cleanup - offset, isNamed);
        }
    }

    private Pool[] Options(IReadOnlyList<ResourceId> ids) =>
        _options.TryGetValue(ids, out var options)
            ? options
            : _options[ids] = [.. ids.Select(_pools.GetValueOrDefault).OfType<Pool>()];
}
