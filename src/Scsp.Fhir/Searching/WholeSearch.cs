using Scsp.Fhir.Client;
using Scsp.Fhir.Contract;

namespace Scsp.Fhir.Searching;

/// <summary>
/// Reads all that one query matches, or says that it could not. Part of an answer is never passed off as the whole.
/// </summary>
internal sealed class WholeSearch(Pager pager, FhirSettings settings)
{
    private const int MostReadings = 4;
    private const int LargestPage = 5000;

    /// <param name="mayNarrow">Whether to ask for it in parts, by when each resource was written, if it comes short.</param>
    /// <param name="inspect">Sees each first page, and may throw to stop there.</param>
    /// <exception cref="EhrException">If it stayed short, this <see cref="EhrException.IsIncomplete"/>.</exception>
    public async Task<Found> ReadAsync(
        string type,
        string query,
        bool mayNarrow,
        Action<Page> inspect,
        CancellationToken cancellation
    )
    {
        var found = new Found();
        if (await RepeatAsync(type, query, found, inspect, cancellation) is not { } last)
        {
            return found;
        }

        var isNarrowed = mayNarrow && await NarrowAsync(type, query, last, found, cancellation);
        if (isNarrowed && !(found.Keys.Count < last.Totals.DefaultIfEmpty().Last()))
        {
            return found;
        }

        var share = last.Total is { } total ? $"{found.Keys.Count} of its {total} matches" : $"only {found.Keys.Count} matches";
        throw new EhrException(
            $"A search of {type} is incomplete: the EHR gave {share}, however it was asked, so nothing is decided on it. "
                + "Check the server's paging and its limit on results, and that a gateway passes its next links."
        )
        {
            IsIncomplete = true,
        };
    }

    /// <summary>
    /// Pages shift when something changes between them, in ways that even a steady total can hide. So whatever takes several
    /// is read again, with the pages cut elsewhere, and both readings count.
    /// </summary>
    /// <returns>The last reading if it is still in doubt, and else null.</returns>
    private async Task<Reading?> RepeatAsync(
        string type,
        string query,
        Found found,
        Action<Page> inspect,
        CancellationToken cancellation
    )
    {
        var size = settings.PageSize;
        for (var count = 1; ; count++)
        {
            var reading = await pager.ReadAsync(type, query, size, inspect, cancellation);
            var isAgreed = found.Add(reading.Found) == 0 && count > 1;
            var isOneFullPage = reading is { Pages: 1, WasStopped: false } && reading.Entries == size;
            var isWhole = reading switch
            {
                { IsShort: true } => isAgreed
                    && reading is { WasStopped: false, Pages: > 1 }
                    && found.Keys.Count >= reading.Total,
                { Pages: 1 } => reading.Total is not null || !isOneFullPage,
                _ => isAgreed || (count > 1 && reading.Total is not null),
            };
            if (isWhole)
            {
                return null;
            }

            if (count == MostReadings || (isAgreed && reading.IsShort))
            {
                return reading;
            }

            // A server that stops at _count, and gives no link, may give it all if asked for more.
            var smaller = settings.PageSize > 2 * MostReadings ? settings.PageSize - count : settings.PageSize;
            size = isOneFullPage ? Math.Min(reading.Total ?? 4 * size, LargestPage) : smaller;
        }
    }

    // Each part has a total of its own to be checked against, and is split again if it too comes short.
    private async Task<bool> NarrowAsync(string type, string query, Reading whole, Found found, CancellationToken cancellation)
    {
        Stack<ShortPart> open = new([new(null, null, whole, HasHole: false)]);
        for (var splits = 0; open.TryPop(out var part); splits++)
        {
            if (splits == settings.MaxPages || Pivot(part) is not { } pivot)
            {
                return false;
            }

            foreach (var (from, before) in new (DateTimeOffset?, DateTimeOffset?)[] { (part.From, pivot), (pivot, part.Before) })
            {
                var narrower = FhirSearch.Join(query, Bound("ge", from), Bound("lt", before));
                var half = new Found();
                if (await RepeatAsync(type, narrower, half, _ => { }, cancellation) is { } stillShort)
                {
                    open.Push(new(from, before, stillShort, part.HasHole || before == pivot));
                }

                found.Add(half);
            }
        }

        return true;
    }

    private static string Bound(string prefix, DateTimeOffset? stamp) =>
        stamp is { } given ? $"_lastUpdated={prefix}{FhirSearch.Stamp(given)}" : "";

    /// <summary>
    /// A stamp strictly inside the range: the latest seen if a sorted answer may only have been cut off, and else the median.
    /// </summary>
    private static DateTimeOffset? Pivot(ShortPart part)
    {
        var (from, before, reading, hasHole) = part;
        var stamps = reading
            .Found.Resources.Select(resource => resource.LastUpdated()?.ToUnixTimeMilliseconds())
            .OfType<long>()
            .Distinct()
            .Select(DateTimeOffset.FromUnixTimeMilliseconds)
            .ToList();
        var sorted = stamps.Order().ToList();
        if (sorted.Count == 0 || sorted[0] < from || sorted[^1] >= before)
        {
            return null;
        }

        var pivot = sorted switch
        {
            [var only] => only.AddMilliseconds(1),
            _ when !hasHole && stamps.SequenceEqual(sorted) => sorted[^1],
            _ => sorted[sorted.Count / 2],
        };
        return pivot == before ? null : pivot;
    }

    /// <param name="HasHole">What it lacks is among what it gave, so that going on from its end would never find that.</param>
    private sealed record ShortPart(DateTimeOffset? From, DateTimeOffset? Before, Reading Reading, bool HasHole);
}
