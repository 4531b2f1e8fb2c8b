using Scsp.Core.Time;
using Scsp.Fhir.Client;
using Scsp.Fhir.Contract;
using Scsp.Fhir.Searching;

namespace Scsp.Fhir.Mirroring;

/// <summary>
/// Asks all the searches together for what has changed, with an overlap for commits that show up late. After a bulk load the
/// overlap holds thousands of resources that are not news, so a crowded type is asked only for what is newest, and its overlap
/// is swept a page at a time.
/// </summary>
internal sealed class Poller(ScopeReader reader, Pager pager, Dialect dialect, FhirContract contract)
{
    private const int Crowded = 20;
    private const int SweptAtOnce = 3;

    /// <summary>Past so many values that must each be asked alone, one search for all of a type's changes is kinder.</summary>
    private const int MostAlone = 10;

    private readonly TimeSpan _overlap = TimeSpan.FromSeconds(contract.Fhir.OverlapSeconds);
    private readonly Dictionary<string, (Pass Pass, Queue<Uri> Pages)> _sweeps = [];
    private int _turn;

    /// <param name="sweeps">False leaves the sweeping to the next poll, so that news is not kept waiting for it.</param>
    public async Task PollAsync(Dictionary<string, Cursor> cursors, Moment now, bool sweeps, CancellationToken cancellation)
    {
        var plan = reader.PlanAt(now);
        var types = Merged(plan.Stages(isThorough: false).SelectMany(stage => stage).Concat(plan.Watches()))
            .ToLookup(search => search.Type);
        if (dialect.Lacks(Feature.Changes))
        {
            await reader.AskAsync([.. types.SelectMany(searches => searches)], now, cancellation);
            return;
        }

        // Locations are read first, so theirs is a safe place for a type that has no cursor yet.
        var start = cursors["Location"];
        types.ToList().ForEach(type => cursors.TryAdd(type.Key, new Cursor(start.Settled, start.Settled, 0)));
        var crowded = types.Select(type => type.Key).Where(type => IsCrowded(cursors[type])).ToList();
        _sweeps.Keys.Except(crowded).ToList().ForEach(type => _sweeps.Remove(type));
        _turn += sweeps ? 1 : 0;
        var swept = crowded
            .Concat(crowded)
            .Skip(_turn * SweptAtOnce % Math.Max(1, crowded.Count))
            .Distinct()
            .Take(sweeps ? SweptAtOnce : 0)
            .ToList();

        var sweeping = Task.WhenAll(swept.Select(type => SweepAsync(type, types[type], cursors[type], cancellation)));
        var asking = Task.WhenAll(types.Select(type => AskAsync(type, cursors[type.Key], cancellation)));
        try
        {
            await Task.WhenAll(sweeping, asking);
        }
        catch
        {
            // Pages that were read are being dropped, so no sweep may count them.
            _sweeps.Clear();
            throw;
        }

        reader.TakeIn([.. await sweeping, .. await asking], now);
        foreach (var (type, found) in types.Select(type => type.Key).Zip(await asking))
        {
            var pass = new Pass(_overlap);
            pass.Add(found);
            cursors[type] = crowded.Contains(type) ? pass.Extend(AfterSweep(type, cursors[type])) : pass.Settle(cursors[type]);
        }
    }

    private static FhirSearch Since(FhirSearch search, DateTimeOffset stamp) =>
        search with
        {
            Filter = Cursor.After(stamp),
            Starts = null,
        };

    /// <summary>
    /// The searches with the values that are polled. Without their dates and filters, many can share a request.
    /// </summary>
    private IEnumerable<FhirSearch> Merged(IEnumerable<FhirSearch> searches)
    {
        var polled = searches.Select(search => reader.Coverage.Permitted(search with { Values = search.Polled, Vital = [] }));
        var alike = polled
            .Where(search => search.Values.Count > 0 && !(search.Needs is { } feature && dialect.Lacks(feature)))
            .GroupBy(search => (search.Type, search.Parameter, search.Needs, dialect.Lacks(Feature.Changes) ? search.Name : ""));
        return alike.Select(group => group.First() with { Values = [.. group.SelectMany(search => search.Values).Distinct()] });
    }

    private bool IsCrowded(Cursor cursor) => cursor.Unsettled > Math.Min(Crowded, contract.Fhir.PageSize);

    private Task<Found> AskAsync(IEnumerable<FhirSearch> searches, Cursor cursor, CancellationToken cancellation) =>
        AskAsync(searches, IsCrowded(cursor) ? cursor.Newest : cursor.Settled, cancellation);

    private async Task<Found> AskAsync(IEnumerable<FhirSearch> searches, DateTimeOffset since, CancellationToken cancellation) =>
        Found.Union(
            await Task.WhenAll(
                Affordable(searches).Select(search => reader.Searcher.AskAsync(Since(search, since), cancellation))
            )
        );

    private IEnumerable<FhirSearch> Affordable(IEnumerable<FhirSearch> searches) =>
        searches.FirstOrDefault(search => search.Values.Count > MostAlone && !reader.Searcher.TakesLists(search)) is { } costly
            ? [FhirSearch.Of(costly.Type, "all changes", "")]
            : searches;

    private async Task<Found> SweepAsync(
        string type,
        IEnumerable<FhirSearch> searches,
        Cursor cursor,
        CancellationToken cancellation
    )
    {
        if (!_sweeps.TryGetValue(type, out var sweep))
        {
            var queries = Affordable(searches)
                .SelectMany(reader.Searcher.Split, (search, values) => Since(search, cursor.Settled).Query(values));
            _sweeps[type] = sweep = (
                new Pass(_overlap),
                new(queries.Select(query => pager.FirstUrl(type, query, contract.Fhir.PageSize)))
            );
        }

        var found = new Found();
        try
        {
            var page = await pager.PageAsync(type, sweep.Pages.Dequeue(), cancellation);
            found.Add(page.Resources, page.Date);
            if (page.Next is { } next)
            {
                sweep.Pages.Enqueue(next);
            }
        }
        catch (EhrException failure) when (failure.IsRefusal || failure.IsTooLarge)
        {
            // A link has expired, or the search needs more care than a page at a time allows.
            sweep.Pages.Clear();
            found = await AskAsync(searches, cursor.Settled, cancellation);
        }

        sweep.Pass.Add(found);
        return found;
    }

    private Cursor AfterSweep(string type, Cursor cursor)
    {
        if (!_sweeps.TryGetValue(type, out var sweep) || sweep.Pages.Count > 0)
        {
            return cursor;
        }

        // Only the ordinary poll may move Newest, or it would skip what this slower pass had already gone by.
        _sweeps.Remove(type);
        var settled = sweep.Pass.Settle(cursor);
        return settled.Newest > cursor.Newest
            ? settled with
            {
                Newest = new[] { settled.Settled, cursor.Newest }.Max(),
            }
            : settled;
    }
}
