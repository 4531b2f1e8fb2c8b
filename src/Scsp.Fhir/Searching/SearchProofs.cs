using System.Text.Json;
using Scsp.Fhir.Client;
using Scsp.Fhir.Mirroring;
using Scsp.Records.Facts;

namespace Scsp.Fhir.Searching;

/// <summary>
/// An empty answer may mean that there is nothing, or that the search does not work. So each kind of search is tried on a
/// resource that it ought to find, and what fails goes into the <see cref="Dialect"/>, by which later searches are planned.
/// </summary>
internal sealed class SearchProofs(Pager pager, Searcher searcher, Dialect dialect, Mirror mirror)
{
    private const int Specimens = 10;

    /// <summary>Proves a search's parameter, and lists of it, by what it found or else by a resource that we hold.</summary>
    /// <param name="found">Gains whatever the vital values find alone.</param>
    public async Task ProveAsync(FhirSearch search, Found found, CancellationToken cancellation)
    {
        var isList = search.Values.Count > 1 && searcher.TakesLists(search);
        var wanted = isList ? search.ListFeature : search.ParameterFeature;
        var provesNothingNew =
            !search.CanBeChecked
            || search.Values.Count == 0
            || dialect.HasProved(wanted)
            || dialect.Lacks(search.ParameterFeature);
        if (provesNothingNew)
        {
            return;
        }

        var matched = found.Resources.SelectMany(search.ValuesIn).Intersect(search.Values).Take(2).Count();
        if (matched >= (isList ? 2 : 1))
        {
            dialect.NoteProof(search.ParameterFeature);
            dialect.NoteProof(wanted);
        }
        else if (!await TryOnSpecimenAsync(search, found, cancellation) && isList)
        {
            await AskAloneAsync(search, found, cancellation);
        }
    }

    /// <summary>
    /// Proves that a poll would have seen the latest changes to a type, by asking for those that were just read.
    /// </summary>
    public async Task ProveChangesAsync(string type, IEnumerable<ResourceKey> justRead, CancellationToken cancellation)
    {
        var latest = justRead
            .Select(key => (key.Id, Stamp: mirror.Find(key)?.LastUpdated))
            .Where(specimen => specimen.Stamp is not null)
            .OrderByDescending(specimen => specimen.Stamp)
            .Take(dialect.Lacks(Feature.Lists) ? 1 : Specimens)
            .ToList();
        if (latest.Count == 0 || dialect.Lacks(Feature.Changes))
        {
            return;
        }

        // Some servers index only whole seconds.
        var ids = $"_id={string.Join(',', latest.Select(specimen => FhirSearch.Escape(specimen.Id)))}";
        var since = Cursor.After(latest[^1].Stamp!.Value.AddSeconds(-1));
        var shown = (await TryAsync(type, FhirSearch.Join(ids, since), cancellation))
            .Select(resource => resource.Text("id"))
            .ToList();
        var missed = latest.Select(specimen => specimen.Id).Except(shown).FirstOrDefault();
        if (missed is null)
        {
            dialect.NoteProof(Feature.Changes);
        }
        else if (await MissesAsync(new ResourceKey(type, missed), since, cancellation))
        {
            dialect.NoteLack(Feature.Changes);
        }
    }

    /// <summary>Proves the modifier <c>:missing</c> on a theatre, which it must find one way round and not the other.</summary>
    public async Task ProveMissingAsync(CancellationToken cancellation)
    {
        var theatre = mirror.All<TheatreFact>().FirstOrDefault(each => each.PartOf is not { IsAlias: true });
        if (theatre is null || dialect.HasProved(Feature.Missing) || dialect.Lacks(Feature.Missing))
        {
            return;
        }

        var answers = await Task.WhenAll(
            FindsAsync(theatre.Key, "partof:missing=true", cancellation),
            FindsAsync(theatre.Key, "partof:missing=false", cancellation)
        );
        Action<Feature> note =
            answers[0] == theatre.PartOf is null && answers[0] != answers[1] ? dialect.NoteProof : dialect.NoteLack;
        note(Feature.Missing);
    }

    /// <returns>Whether that settled it.</returns>
    private async Task<bool> TryOnSpecimenAsync(FhirSearch search, Found found, CancellationToken cancellation)
    {
        var held = mirror
            .Copies.Where(entry => entry.Key.Type == search.Type && entry.Value is { IsDeleted: false, IsForbidden: false })
            .Select(entry => JsonElement.Parse(entry.Value.Json));
        var (specimen, value) = found
            .Resources.Concat(held)
            .SelectMany(search.ValuesIn, (resource, value) => (Key: resource.Key()!.Value, Value: value))
            .FirstOrDefault(each => IsPlain(each.Value));
        if (value is null)
        {
            return false;
        }

        var bare = search with { Filter = "", Starts = null };
        var amongDecoys = bare.Query([FhirSearch.DecoyFor(value, 1), value, FhirSearch.DecoyFor(value, 2)]);
        if (await FindsAsync(specimen, amongDecoys, cancellation))
        {
            dialect.NoteProof(search.ParameterFeature);
            dialect.NoteProof(search.ListFeature);
            return true;
        }

        if (await FindsAsync(specimen, bare.Query([value]), cancellation))
        {
            dialect.NoteProof(search.ParameterFeature);
            dialect.NoteLack(Feature.Lists);
            return true;
        }

        // It may have been changed or deleted since we read it.
        var current = await TryAsync(search.Type, $"_id={FhirSearch.Escape(specimen.Id)}", cancellation);
        var stillMatches = current.Where(resource => resource.Key() == specimen).SelectMany(search.ValuesIn).Contains(value);
        if (!stillMatches || await FindsAsync(specimen, bare.Query([value]), cancellation))
        {
            return false;
        }

        dialect.NoteLack(search.ParameterFeature);
        return true;
    }

    private static bool IsPlain(string value) =>
        value.Count(letter => letter == '/') <= 1 && !Alias.Is(value) && value is not ['#', ..];

    private async Task AskAloneAsync(FhirSearch search, Found found, CancellationToken cancellation)
    {
        var alone = search
            .Vital.Intersect(search.Values)
            .Select(value => searcher.AskAsync(search with { Values = [value] }, cancellation));
        if (found.Add(Found.Union(await Task.WhenAll(alone))) > 0)
        {
            // Either lists fail, or that was written just now.
            await TryOnSpecimenAsync(search, found, cancellation);
        }
    }

    // Asked again afterwards, in case the search index was only catching up.
    private async Task<bool> MissesAsync(ResourceKey key, string condition, CancellationToken cancellation) =>
        await FindsAsync(key, "", cancellation) && !await FindsAsync(key, condition, cancellation);

    private async Task<bool> FindsAsync(ResourceKey key, string condition, CancellationToken cancellation)
    {
        var found = await TryAsync(key.Type, FhirSearch.Join($"_id={FhirSearch.Escape(key.Id)}", condition), cancellation);
        return found.Any(resource => resource.Key() == key);
    }

    private async Task<IReadOnlyList<JsonElement>> TryAsync(string type, string query, CancellationToken cancellation)
    {
        try
        {
            return (await pager.PeekAsync(type, query, 2 * Specimens, cancellation)).Resources;
        }
        catch (EhrException refusal) when (refusal.IsRefusal)
        {
            return [];
        }
    }
}
