using System.Collections.Concurrent;

namespace Scsp.Fhir.Client;

/// <summary>What this server has been found to lack. It is learnt afresh at each start, and any thread may use it.</summary>
internal sealed class Dialect
{
    private readonly ConcurrentDictionary<Feature, bool> _works = [];

    public IReadOnlyList<string> Notices =>
        [.. _works.Where(entry => !entry.Value).Select(entry => entry.Key.Notice).Order(StringComparer.Ordinal)];

    public bool Lacks(Feature feature) => !_works.GetValueOrDefault(feature, true);

    public int CountLacks(Func<Feature, bool> counts) => _works.Count(entry => !entry.Value && counts(entry.Key));

    public bool HasProved(Feature feature) => _works.GetValueOrDefault(feature);

    public void NoteLack(Feature feature) => _works[feature] = false;

    /// <summary>One success does not outweigh a failure.</summary>
    public void NoteProof(Feature feature) => _works.TryAdd(feature, true);

    /// <summary>Lets something be tried again, such as a right that may have been granted since.</summary>
    public void Reconsider(Feature feature) => _works.TryRemove(feature, out _);

    public void NoteScopesLeftOut(IEnumerable<string> types) => types.Select(Feature.Reading).ToList().ForEach(NoteLack);
}
