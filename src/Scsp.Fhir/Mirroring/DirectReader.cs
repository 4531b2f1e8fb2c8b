using System.Net;
using System.Text.Json;
using Scsp.Fhir.Client;
using Scsp.Fhir.Contract;
using Scsp.Fhir.Searching;
using Scsp.Records.Facts;

namespace Scsp.Fhir.Mirroring;

/// <summary>Asks the EHR for particular resources. Only a direct read can say that one is gone, or forbidden.</summary>
internal sealed class DirectReader(FhirServer server, Pager pager, Mirror mirror, FhirContract contract)
{
    /// <summary>Some servers give no more on a page.</summary>
    private const int IdsInABatch = 50;

    /// <summary>If so many patients whom a batch lacked are not there either, the batch is believed about the rest.</summary>
    private const int Sample = 5;

    /// <summary>Reads each resource directly, and brings the mirror up to date with it.</summary>
    public async Task<Dictionary<ResourceKey, Lookup>> RefreshAsync(IEnumerable<ResourceKey> keys, CancellationToken cancellation)
    {
        var found = await ReadEachAsync(keys, cancellation);
        Accept(found.Where(entry => entry.Value.Resource is not null || mirror.Find(entry.Key) is not null));
        return found;
    }

    /// <summary>Searches by id in batches, and reads directly whatever those lack. The mirror is not touched.</summary>
    /// <returns>Nothing for a type that this client may not read, and can do without.</returns>
    public async Task<Dictionary<ResourceKey, Lookup>> FetchAsync(IEnumerable<ResourceKey> keys, CancellationToken cancellation)
    {
        var types = keys.Distinct().GroupBy(key => key.Type).Select(type => FetchAsync(type.Key, [.. type], cancellation));
        return (await Task.WhenAll(types)).SelectMany(found => found).ToDictionary();
    }

    public void Accept(IEnumerable<KeyValuePair<ResourceKey, Lookup>> found)
    {
        foreach (var (key, lookup) in found.OrderBy(entry => entry.Key.Type != "Location"))
        {
            if (lookup.Resource is { } resource)
            {
                mirror.Accept(resource, isCurrent: !lookup.IsFromSearch);
            }
            else
            {
                mirror.MarkAbsent(key, lookup.IsForbidden);
            }
        }
    }

    private static bool IsDenial(EhrException failure) => failure.IsRefusal || failure.Status == HttpStatusCode.Unauthorized;

    private async Task<Dictionary<ResourceKey, Lookup>> FetchAsync(
        string type,
        List<ResourceKey> keys,
        CancellationToken cancellation
    )
    {
        var size = Math.Clamp(contract.Fhir.MaxQueryLength / (keys.Max(key => key.Id.Length) + 1), 1, IdsInABatch);
        var batches = await Task.WhenAll(keys.Chunk(size).Select(batch => SearchAsync(type, batch, cancellation)));
        if (contract.CanDoWithout(type))
        {
            if (batches.All(batch => batch is null) && await IsClosedAsync(keys[0], cancellation))
            {
                server.Dialect.NoteLack(Feature.Reading(type));
                return [];
            }

            server.Dialect.Reconsider(Feature.Reading(type));
        }

        var found = batches
            .SelectMany(batch => batch ?? [])
            .DistinctBy(resource => resource.Key())
            .ToDictionary(resource => resource.Key()!.Value, resource => new Lookup(resource) { IsFromSearch = true });
        var lacking = keys.FindAll(key => !found.ContainsKey(key));
        var first = await ReadEachAsync(lacking.Take(Sample), cancellation);
        var isBelieved =
            type == "Patient" && batches.All(batch => batch is not null) && first.Values.All(lookup => lookup.IsGone);
        var rest = isBelieved
            ? lacking.Skip(Sample).Where(key => mirror.Find(key) is null).ToDictionary(key => key, _ => default(Lookup))
            : await ReadEachAsync(lacking.Skip(Sample), cancellation);
        return found.Concat(first).Concat(rest).ToDictionary();
    }

    /// <returns>Null if the server refused. Anything else that a careless server adds is left out.</returns>
    private async Task<List<JsonElement>?> SearchAsync(string type, ResourceKey[] keys, CancellationToken cancellation)
    {
        try
        {
            var query = $"_id={string.Join(',', keys.Select(key => FhirSearch.Escape(key.Id)))}";
            var page = await pager.PeekAsync(type, query, keys.Length, cancellation);
            List<JsonElement> found = [.. page.Resources.Where(resource => keys.Contains(resource.Key()!.Value))];
            if (found.Count > 1)
            {
                server.Dialect.NoteProof(new FhirSearch(type, "by id", "_id", []).ListFeature);
            }

            return found;
        }
        catch (EhrException failure)
            when (failure.IsRefusal || failure.IsTooLarge || (IsDenial(failure) && contract.CanDoWithout(type)))
        {
            return null;
        }
    }

    // An id that nobody has is refused only if the whole type is.
    private async Task<bool> IsClosedAsync(ResourceKey sample, CancellationToken cancellation)
    {
        return await IsDeniedAsync(sample) && await IsDeniedAsync(sample with { Id = FhirSearch.DecoyFor("") });

        async Task<bool> IsDeniedAsync(ResourceKey key)
        {
            try
            {
                await server.ReadAsync(key, cancellation);
                return false;
            }
            catch (EhrException failure) when (IsDenial(failure))
            {
                return true;
            }
        }
    }

    private async Task<Dictionary<ResourceKey, Lookup>> ReadEachAsync(
        IEnumerable<ResourceKey> keys,
        CancellationToken cancellation
    )
    {
        var distinct = keys.Distinct().ToList();
        var reads = distinct.Select(key => pager.InTurnAsync(() => server.LookUpAsync(key, cancellation), cancellation));
        return distinct.Zip(await Task.WhenAll(reads)).ToDictionary();
    }
}
