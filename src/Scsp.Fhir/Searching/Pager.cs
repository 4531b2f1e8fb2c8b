using System.Net;
using Scsp.Fhir.Client;
using Scsp.Fhir.Contract;

namespace Scsp.Fhir.Searching;

/// <summary>One reading of a search, from its first page to the last that the server gave.</summary>
/// <param name="Totals">What each page said the whole would be, where it did.</param>
/// <param name="WasStopped">The server refused a later page, as one does past its limit on offsets.</param>
internal sealed record Reading(Found Found, int Pages, int Entries, IReadOnlyList<int> Totals, bool WasStopped)
{
    public int? Total => Totals.Count == 0 ? null : Totals.Max();

    /// <summary>
    /// Whether it is known to lack something. Across pages, a resource that comes twice has pushed another out.
    /// </summary>
    public bool IsShort => WasStopped || (Pages == 1 ? Entries : Found.Keys.Count) < Total || Totals.Distinct().Count() > 1;
}

/// <summary>Follows a search's links, with a bounded number of requests under way.</summary>
internal sealed class Pager(FhirServer server, FhirSettings settings, int atOnce) : IDisposable
{
    private const string Sort = "_sort=_lastUpdated";

    private readonly SemaphoreSlim _turns = new(atOnce);

    /// <summary>Set for reading that can wait.</summary>
    public RightOfWay? GivesWayTo { get; init; }

    public Uri FirstUrl(string type, string query, int size) =>
        server.SearchUrl(type, server.Dialect.Lacks(Feature.Sorting) ? query : FhirSearch.Join(query, Sort), size);

    /// <summary>Runs one request when its turn comes.</summary>
    public async Task<T> InTurnAsync<T>(Func<Task<T>> request, CancellationToken cancellation)
    {
        await _turns.WaitAsync(cancellation);
        try
        {
            await (GivesWayTo?.GiveWayAsync(cancellation) ?? Task.CompletedTask);
            return await request();
        }
        finally
        {
            _turns.Release();
        }
    }

    public Task<Page> PageAsync(string type, Uri url, CancellationToken cancellation) =>
        InTurnAsync(() => server.PageAsync(type, url, cancellation), cancellation);

    /// <summary>One page, unsorted, for a search that is known to be small.</summary>
    public Task<Page> PeekAsync(string type, string query, int size, CancellationToken cancellation) =>
        PageAsync(type, server.SearchUrl(type, query, size), cancellation);

    /// <param name="inspect">Sees the first page, and may throw to stop there.</param>
    public async Task<Reading> ReadAsync(
        string type,
        string query,
        int size,
        Action<Page> inspect,
        CancellationToken cancellation
    )
    {
        var page = await FirstPageAsync(type, query, size, cancellation);
        inspect(page);
        var found = new Found();
        List<int> totals = [];
        HashSet<Uri> visited = [];
        for (var entries = page.Resources.Count; ; entries += page.Resources.Count)
        {
            found.Add(page.Resources, page.Date);
            totals.AddRange(page.Total is { } total ? [total] : []);
            if (page.Next is not { } next)
            {
                return new Reading(found, visited.Count + 1, entries, totals, WasStopped: false);
            }

            if (!visited.Add(next) || visited.Count >= settings.MaxPages)
            {
                throw new EhrException(
                    $"A search of {type} goes round in circles or runs past {settings.MaxPages} pages. "
                        + "Raise Fhir:PageSize or Fhir:MaxPages."
                );
            }

            try
            {
                page = await PageAsync(type, next, cancellation);
            }
            catch (EhrException refusal) when (refusal.IsRejected || refusal.IsTooLarge || refusal.Status is HttpStatusCode.Gone)
            {
                return new Reading(found, visited.Count, entries, totals, WasStopped: true);
            }
        }
    }

    public void Dispose() => _turns.Dispose();

    private async Task<Page> FirstPageAsync(string type, string query, int size, CancellationToken cancellation)
    {
        var isSorted = !server.Dialect.Lacks(Feature.Sorting);
        try
        {
            return await PageAsync(type, FirstUrl(type, query, size), cancellation);
        }
        catch (EhrException refusal) when (isSorted && refusal.IsRejected)
        {
            var page = await PeekAsync(type, query, size, cancellation);
            server.Dialect.NoteLack(Feature.Sorting);
            return page;
        }
    }
}
