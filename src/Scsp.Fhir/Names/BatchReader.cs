using System.Text.Json;
using Scsp.Fhir.Client;
using Scsp.Records.Facts;

namespace Scsp.Fhir.Names;

/// <summary>Reads many resources in few requests, and past the mirror. What the EHR will not give is left out.</summary>
internal sealed class BatchReader(FhirServer server, string baseUrl)
{
    private const int IdsInAQuery = 40;
    private const int PageSize = 100;

    public async Task<Dictionary<ResourceKey, JsonElement>> ReadAsync(IEnumerable<ResourceKey> keys, CancellationToken cancellation)
    {
        Dictionary<ResourceKey, JsonElement> found = [];
        foreach (var some in keys.Where(key => !key.IsAlias).Distinct().GroupBy(key => key.Type).SelectMany(InBatches))
        {
            var page = await SearchAsync(some[0].Type, $"_id={Listed(some.Select(key => key.Id))}", cancellation);
            var isAnswered = page?.All(resource => some.Contains(resource.Key()!.Value)) == true;
            foreach (var resource in isAnswered ? page! : await ReadSinglyAsync(some, cancellation))
            {
                found[resource.Key()!.Value] = resource;
            }
        }

        return found;
    }

    /// <summary>The Encounters of some patients that are in progress. A server that cannot search for them gives none.</summary>
    public async Task<List<JsonElement>> OpenEncountersAsync(IEnumerable<ResourceKey> patients, CancellationToken cancellation)
    {
        List<JsonElement> found = [];
        foreach (var some in InBatches(patients.Where(key => !key.IsAlias).Distinct()))
        {
            var query = $"patient={Listed(some.Select(patient => $"{patient}"))}&status=in-progress";
            found.AddRange(await SearchAsync("Encounter", query, cancellation) ?? []);
        }

        return found.FindAll(encounter => encounter.Text("status") == "in-progress");
    }

    private static IEnumerable<ResourceKey[]> InBatches(IEnumerable<ResourceKey> keys) => keys.Chunk(IdsInAQuery);

    private static string Listed(IEnumerable<string> values) => string.Join(',', values.Select(Uri.EscapeDataString));

    /// <returns>Null if the server refuses the search.</returns>
    private async Task<IReadOnlyList<JsonElement>?> SearchAsync(string type, string query, CancellationToken cancellation)
    {
        try
        {
            return (await server.PageAsync(type, new Uri($"{baseUrl}/{type}?{query}&_count={PageSize}"), cancellation)).Resources;
        }
        catch (EhrException refusal) when ((int?)refusal.Status is 400 or 403 or 404 or 405 or 422 or 501)
        {
            return null;
        }
    }

    // For a server that refuses a search by several ids, or ignores it.
    private async Task<List<JsonElement>> ReadSinglyAsync(ResourceKey[] keys, CancellationToken cancellation)
    {
        List<JsonElement> found = [];
        foreach (var key in keys)
        {
            var lookup = await server.LookUpAsync(key, cancellation);
            found.AddRange(lookup.Resource is { } resource ? [resource] : []);
        }

        return found;
    }
}
