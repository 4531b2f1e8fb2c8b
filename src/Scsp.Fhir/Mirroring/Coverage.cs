using System.Text.Json;
using Scsp.Fhir.Client;
using Scsp.Fhir.Searching;
using Scsp.Records.Facts;

namespace Scsp.Fhir.Mirroring;

/// <summary>
/// What has been asked in full since the last reconciliation began, so that a poll need ask only for its changes.
/// </summary>
internal sealed class Coverage
{
    private readonly Dictionary<string, string> _identifiers = [];
    private Dictionary<(string Type, string Name), HashSet<string>> _asked = [];
    private int _lacks;

    /// <summary>Orders from the waiting list that a decision would book.</summary>
    public HashSet<ResourceKey> Offered { get; } = [];

    /// <summary>The orders and patients that the server would not let us ask about.</summary>
    public HashSet<ResourceKey> Forbidden { get; } = [];

    /// <summary>What was asked for by id, and left no copy.</summary>
    public HashSet<ResourceKey> Followed { get; } = [];

    public DateTimeOffset? ServerNow { get; set; }

    /// <summary>The search with only the values that have not been asked about.</summary>
    public FhirSearch Remainder(FhirSearch search)
    {
        var asked = _asked.GetValueOrDefault((search.Type, search.Name)) ?? [];
        return Permitted(search with { Values = [.. search.Values.Where(value => !asked.Contains(value))] });
    }

    public FhirSearch Permitted(FhirSearch search) =>
        Forbidden.Count == 0 ? search : search with { Values = [.. search.Values.Except(Forbidden.Select(key => $"{key}"))] };

    public void Add(FhirSearch search)
    {
        _asked.TryAdd((search.Type, search.Name), []);
        _asked[(search.Type, search.Name)].UnionWith(search.Values);
    }

    /// <summary>Forgets the values that have left the plan, since nothing is keeping up with them.</summary>
    public void KeepTo(IEnumerable<FhirSearch> plan) =>
        _asked = plan.ToDictionary(search => (search.Type, search.Name), search => search.Values.ToHashSet());

    /// <summary>Once searches are found to miss things, no earlier answer can be trusted.</summary>
    public void Heed(Dialect dialect)
    {
        var lacks = dialect.CountLacks(feature => feature.SpoilsAnswers);
        _asked = lacks == _lacks ? _asked : [];
        _lacks = lacks;
    }

    /// <summary>
    /// As <c>system|value</c>. The mirror keeps only a digest, so this is known only in memory, from the resource itself.
    /// </summary>
    public string? IdentifierOf(ResourceKey alias) => _identifiers.GetValueOrDefault(alias.Id);

    public void NoteIdentifiers(JsonElement resource)
    {
        IEnumerable<JsonElement> references =
        [
            .. resource.Items("participant").Select(party => party.Child("actor")),
            .. resource.Items("basedOn"),
            .. resource.Items("performer"),
            resource.Child("subject"),
            resource.Child("practitioner"),
        ];
        var logical = references.Where(each => each.Text("reference") is null).Select(each => each.Child("identifier"));
        foreach (var identifier in logical)
        {
            if (identifier.Text("value") is { } value)
            {
                var system = identifier.Text("system");
                _identifiers[Alias.OfIdentifier(system, value)] = system is null ? value : $"{system}|{value}";
            }
        }
    }
}
