using System.Text.Json;
using Scsp.Core.Time;
using Scsp.Fhir.Client;
using Scsp.Fhir.Contract;
using Scsp.Records.Facts;

namespace Scsp.Fhir.Searching;

/// <summary>
/// Asks a <see cref="FhirSearch"/> in as many queries as it takes, and works round what the server refuses.
/// </summary>
internal sealed class Searcher(Pager pager, Dialect dialect, FhirContract contract)
{
    private const int ShortestWindowMinutes = 60;

    private readonly WholeSearch _whole = new(pager, contract.Fhir);

    /// <summary>The values in lists that each fit a query. One empty list stands for a query without the parameter.</summary>
    public List<List<string>> Split(FhirSearch search)
    {
        if (search.Parameter.Length == 0 || (search.CanWiden && dialect.Lacks(search.ParameterFeature)))
        {
            return
            [
                [],
            ];
        }

        var limit = TakesLists(search) ? contract.Fhir.MaxQueryLength : 0;
        List<List<string>> lists = [];
        var length = 0;
        foreach (var value in search.Values)
        {
            var size = FhirSearch.Escape(value).Length + 1;
            if (lists.Count == 0 || length + size > limit)
            {
                lists.Add([]);
                length = 0;
            }

            lists[^1].Add(value);
            length += size;
        }

        return lists;
    }

    public bool TakesLists(FhirSearch search) => !dialect.Lacks(Feature.Lists) || dialect.HasProved(search.ListFeature);

    /// <exception cref="EhrException">It could not be read whole.</exception>
    public async Task<Found> AskAsync(FhirSearch search, CancellationToken cancellation)
    {
        if (search.Values.Count == 0 || (search.Needs is { } needed && dialect.Lacks(needed)))
        {
            return new Found();
        }

        if (!search.CanWiden && dialect.Lacks(search.ParameterFeature))
        {
            throw new EhrException(
                $"The EHR cannot search {search.Type} by {search.Parameter}, "
                    + "so a patient could be booked for surgery that is done. "
                    + "Enable that search parameter on the server."
            );
        }

        try
        {
            return Found.Union(await Task.WhenAll(Split(search).Select(values => AskAsync(search, values, cancellation))));
        }
        catch (EhrException refusal) when (search.Needs is { } feature && refusal.IsRefusal && !dialect.HasProved(feature))
        {
            dialect.NoteLack(feature);
            return new Found();
        }
    }

    private static bool Mentions(JsonElement resource, List<string> values)
    {
        var text = resource.GetRawText();
        return values.Exists(value =>
            text.Contains(value[(value.LastIndexOfAny(['/', '|']) + 1)..], StringComparison.OrdinalIgnoreCase)
        );
    }

    // A server that ignores what it does not know would answer with the whole hospital.
    private static void RequireHeeded(FhirSearch search, List<string> values, Page page)
    {
        var isIgnored =
            search.Needs is not null
            && !search.CanBeChecked
            && values.Count > 0
            && !page.Resources.All(each => Mentions(each, values));
        if (isIgnored)
        {
            throw new EhrException(
                $"The EHR ignores {search.Parameter} in a search of {search.Type}.",
                System.Net.HttpStatusCode.BadRequest
            );
        }
    }

    private async Task<Found> AskAsync(FhirSearch search, List<string> values, CancellationToken cancellation)
    {
        try
        {
            var query = search.Query(values);
            return await _whole.ReadAsync(
                search.Type,
                query,
                values.Count <= 1,
                page => RequireHeeded(search, values, page),
                cancellation
            );
        }
        catch (EhrException failure) when (values.Count > 1 && MayBeAboutSome(search, failure))
        {
            // In turn, so that a refusal of every value ends this after a few requests.
            var found = await AskAsync(search, values[..(values.Count / 2)], cancellation);
            found.Add(await AskAsync(search, values[(values.Count / 2)..], cancellation));
            return found;
        }
        catch (EhrException costly)
            when (costly.IsTooLarge && search.Starts is { } window && window.End - window.Start > ShortestWindowMinutes)
        {
            var middle = window.Start + ((window.End - window.Start) / 2);
            var found = await AskAsync(search with { Starts = new Window(window.Start, middle) }, values, cancellation);
            found.Add(await AskAsync(search with { Starts = new Window(middle, window.End) }, values, cancellation));
            return found;
        }
        catch (EhrException refusal) when (refusal.IsForbidden && RecordIn(search, values) is { } record)
        {
            // This throws if the whole type is forbidden. For Appointments, the theatres' own search shows that.
            if (search.Type != "Appointment" || record.Type != "Patient")
            {
                await pager.PeekAsync(search.Type, search.Query([FhirSearch.DecoyFor(values[0])]), 1, cancellation);
            }

            return new Found { Forbidden = { record } };
        }
        catch (EhrException refusal)
            when (refusal.IsRejected && values.Count == 1 && search is { Needs: null, CanBeChecked: true })
        {
            var found = search.CanWiden ? await AskAsync(search, [], cancellation) : new Found();
            dialect.NoteLack(search.ParameterFeature);
            return found;
        }
    }

    private static bool MayBeAboutSome(FhirSearch search, EhrException failure) =>
        failure.IsIncomplete || failure.IsTooLarge || (failure.IsRefusal && search.Needs is null);

    // Scheduling can go on without one order or patient. It cannot without a theatre's or a surgeon's diary.
    private ResourceKey? RecordIn(FhirSearch search, List<string> values) =>
        values is [var only]
        && search.Needs is null
        && ResourceKey.From(only, contract.Base) is { Type: "ServiceRequest" or "Patient" } key
            ? key
            : null;
}
