using System.Text.Json;
using Scsp.Fhir.Client;
using Scsp.Records.Facts;

namespace Scsp.Fhir.Searching;

/// <summary>What one or more searches of a type found: each resource once, in its latest version.</summary>
internal sealed class Found
{
    private readonly Dictionary<ResourceKey, JsonElement> _resources = [];

    public IReadOnlyCollection<JsonElement> Resources => _resources.Values;

    public IReadOnlyCollection<ResourceKey> Keys => _resources.Keys;

    /// <summary>The server's clock at its first answer.</summary>
    public DateTimeOffset? Began { get; private set; }

    /// <summary>The orders and patients that the server would not let us ask about.</summary>
    public List<ResourceKey> Forbidden { get; } = [];

    public static Found Union(IEnumerable<Found> parts)
    {
        var all = new Found();
        foreach (var part in parts)
        {
            all.Add(part);
        }

        return all;
    }

    /// <returns>How many resources were new.</returns>
    public int Add(Found other)
    {
        Forbidden.AddRange(other.Forbidden);
        return Add(other.Resources, other.Began);
    }

    /// <returns>How many resources were new.</returns>
    public int Add(IEnumerable<JsonElement> resources, DateTimeOffset? date)
    {
        var before = _resources.Count;
        Began = Began < date ? Began : date ?? Began;
        foreach (var resource in resources)
        {
            var key = resource.Key()!.Value;
            var isOlder = _resources.TryGetValue(key, out var known) && resource.LastUpdated() < known.LastUpdated();
            _resources[key] = isOlder ? known : resource;
        }

        return _resources.Count - before;
    }
}
