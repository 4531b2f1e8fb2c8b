using Scsp.Core.Model;

namespace Scsp.Core.Limits;

/// <summary>
/// The places of each resource that no plan can have. The heuristics, the search and the exact models all start from it.
/// </summary>
internal sealed class PriorUse(Snapshot snapshot)
{
    private ILookup<ResourceId?, Closure> Committed =>
        field ??= snapshot.Commitments.ToLookup(commitment => commitment.Resource, commitment => new Closure(commitment.Time, 1));

    private ILookup<ResourceId, Closure> InSurgery =>
        field ??= snapshot
            .Surgeries.SelectMany(surgery => Use.Of(surgery, snapshot))
            .ToLookup(use => use.Resource.Id, use => new Closure(use.Time, 1));

    /// <summary>Closures, and commitments outside the theatres.</summary>
    public IEnumerable<Closure> Elsewhere(Resource resource) => resource.Closures.Concat(Committed[resource.Id]);

    /// <summary>Those, and surgery that has begun.</summary>
    public IEnumerable<Closure> All(Resource resource) => Elsewhere(resource).Concat(InSurgery[resource.Id]);
}
