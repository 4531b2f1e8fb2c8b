using System.Net;
using Scsp.Fhir.Client;
using Scsp.Fhir.Contract;

namespace Scsp.Fhir.Mirroring;

/// <summary>
/// Reads what has changed, with an overlap for commits that show up late. After a bulk load the overlap holds thousands of
/// resources that are not news, so a crowded type is asked only for what is newest, and its overlap is swept a page at a time.
/// A poll with no news thus makes one request for each type, and twelve at most, however long the waiting list.
/// </summary>
internal sealed class Poller(FhirServer server, Mirror mirror, FhirContract contract)
{
    private const int Crowded = 20;
    private const int MostRequests = 12;

    private readonly TimeSpan _overlap = TimeSpan.FromSeconds(contract.Fhir.OverlapSeconds);
    private readonly Dictionary<string, Pass> _sweeps = [];
    private int _turn;

    public async Task PollAsync(Dictionary<string, Cursor> cursors, CancellationToken cancellation)
    {
        var crowded = contract.PolledTypes.Where(type => cursors[type].Unsettled > Math.Min(Crowded, contract.Fhir.PageSize)).ToList();
        foreach (var type in _sweeps.Keys.Except(crowded).ToList())
        {
            _sweeps.Remove(type);
        }

        for (var page = 0; page < Math.Min(MostRequests - contract.PolledTypes.Count, crowded.Count); page++)
        {
            _turn = (_turn + 1) % crowded.Count;
            var type = crowded[_turn];
            cursors[type] = await SweepAsync(type, cursors[type], cancellation);
        }

        foreach (var type in contract.PolledTypes)
        {
            var (cursor, pass, isCrowded) = (cursors[type], new Pass(_overlap), crowded.Contains(type));
            await server.SearchAsync(
                type,
                Cursor.After(isCrowded ? cursor.Newest : cursor.Settled),
                page => Accept(page, pass),
                cancellation
            );
            cursors[type] = isCrowded ? pass.Extend(cursor) : pass.Settle(cursor);
        }
    }

    private async Task<Cursor> SweepAsync(string type, Cursor cursor, CancellationToken cancellation)
    {
        var pass = _sweeps.Remove(type, out var begun) ? begun : new Pass(_overlap);
        try
        {
            Accept(
                await server.PageAsync(type, pass.Next ?? server.SearchUrl(type, Cursor.After(cursor.Settled)), cancellation),
                pass
            );
        }
        catch (EhrException expired)
            when (pass.Next is not null && expired.Status is HttpStatusCode.Gone or HttpStatusCode.NotFound)
        {
            return cursor;
        }

        if (pass.Next is not null)
        {
            _sweeps[type] = pass;
            return cursor;
        }

        // Only the ordinary poll may move Newest, or it would skip what this slower pass had already gone by.
        return pass.Settle(cursor) is var settled && settled.Newest > cursor.Newest
            ? settled with
            {
                Newest = settled.Settled > cursor.Newest ? settled.Settled : cursor.Newest,
            }
            : settled;
    }

    private void Accept(Page page, Pass pass)
    {
        pass.Add(page);
        foreach (var resource in page.Resources)
        {
            mirror.Accept(resource, isCurrent: false);
        }
    }
}
