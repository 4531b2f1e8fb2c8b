using Scsp.Core.Limits;
using Scsp.Core.Model;

namespace Scsp.Exact.Formulation;

/// <summary>Places of a resource that are taken from one minute until just before another.</summary>
internal readonly record struct Taken(int From, int To, int Count);

/// <summary>How one resource could meet a need: at which starts, and held from how long after the start, for how long.</summary>
internal sealed record Offer(ResourceCapacity Resource, Starts Starts, int Offset, int Length);

/// <summary>A need, with the resources that could meet it were its case alone.</summary>
internal sealed record NeedOptions(Need Need, IReadOnlyDictionary<ResourceId, Offer> Offers)
{
    public IReadOnlyDictionary<ResourceId, Starts> Starts => Offers.ToDictionary(offer => offer.Key, offer => offer.Value.Starts);
}

/// <summary>A resource, less what closures, outside occupancy and surgery that has begun take from it.</summary>
internal sealed class ResourceCapacity
{
    // Sorted and separate.
    private readonly List<Taken> _taken;

    public ResourceCapacity(int capacity, IEnumerable<Taken> claims)
    {
        var closures = claims.Select(claim => new Closure(new(new(claim.From), new(claim.To)), claim.Count));
        var steps = new CapacityProfile(capacity, closures).Taken;
        Capacity = capacity;
        _taken = [.. steps.Select(step => new Taken(step.Time.Start.Minutes, step.Time.End.Minutes, step.Count))];
    }

    public int Capacity { get; }

    public ResourceCapacity Less(IEnumerable<Taken> claims) => new(Capacity, _taken.Concat(claims));

    /// <summary>The starts, of those given, at which a use finds a place throughout.</summary>
    public Starts Admitting(Starts starts, int offset, int length)
    {
        if (length <= 0)
        {
            return starts;
        }

        var full = _taken.Where(step => step.Count >= Capacity);
        var barred = full.Select(step => new Run(step.From - offset - length + 1, step.To - offset - 1));
        return Capacity > 0 ? starts.Except(barred) : new([]);
    }

    /// <summary>
    /// The stretches that these uses could meet in which it is partly taken. They avoid those in which it is full already.
    /// </summary>
    public IEnumerable<Taken> PartlyTaken(IReadOnlyCollection<Offer> uses)
    {
        var from = uses.Min(use => use.Starts.First + use.Offset);
        var to = uses.Max(use => use.Starts.Last + use.Offset + use.Length);
        return _taken
            .Where(part => part.Count < Capacity && part.From < to && from < part.To)
            .Select(part => part with { From = Math.Max(from, part.From), To = Math.Min(to, part.To) });
    }
}
