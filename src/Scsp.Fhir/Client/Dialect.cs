using System.Collections.Concurrent;

namespace Scsp.Fhir.Client;

/// <summary>Something that R4 describes, and that a server may refuse or get wrong.</summary>
/// <param name="Notice">What an integrator is told once we have found so: what is wrong, and what we do instead.</param>
internal sealed record Feature(string Notice)
{
    public static Feature Sorting { get; } =
        new("The EHR refuses _sort=_lastUpdated, so searches are sent unsorted and checked by reading them again.");

    public static Feature Lists { get; } =
        new("A search for a list of values misses what each finds alone, so each is asked for alone. That takes more requests.");

    public static Feature Profiles { get; } =
        new("The EHR refuses our meta.profile, so resources are written without it. Load fhir-profiles/ into the EHR to have it.");

    public static Feature ClientIds { get; } =
        new("The EHR refuses ids that a client chooses, so new resources are created conditionally, one at a time.");

    public static Feature Reading(string type) =>
        new(
            $"This client may not read {type}, so "
                + (type == "Patient" ? "a death or a merged record" : "a practitioner who has left")
                + $" is not noticed. Grant it system/{type}.rs."
        );

    public static Feature Changes(string type) =>
        new($"A search of {type} by _lastUpdated misses an edit, so each poll reads ours in full. That takes more requests.");

    public static Feature Parameter(string type, string name) =>
        new($"A search of {type} by {name} misses what it should find, so {type} is read without it and filtered here.");

    public static Feature Modifier(string type, string name, string consequence) =>
        new($"The EHR does not search {type} by {name}, so {consequence}.");
}

/// <summary>What this server has been found to lack. It is learnt afresh at each start, and any thread may use it.</summary>
internal sealed class Dialect
{
    private readonly ConcurrentDictionary<Feature, bool> _works = [];

    public IReadOnlyList<string> Notices =>
        [.. _works.Where(entry => !entry.Value).Select(entry => entry.Key.Notice).Order(StringComparer.Ordinal)];

    public bool Lacks(Feature feature) => !_works.GetValueOrDefault(feature, true);

    public bool HasProved(Feature feature) => _works.GetValueOrDefault(feature);

    public void NoteLack(Feature feature) => _works[feature] = false;

    /// <summary>One success does not outweigh a failure.</summary>
    public void NoteProof(Feature feature) => _works.TryAdd(feature, true);

    /// <summary>Lets something be tried again, such as a right that may have been granted since.</summary>
    public void Reconsider(Feature feature) => _works.TryRemove(feature, out _);

    public void NoteScopesLeftOut(IEnumerable<string> types) => types.Select(Feature.Reading).ToList().ForEach(NoteLack);
}
