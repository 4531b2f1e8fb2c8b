using Scsp.Core.Time;
using Scsp.Fhir;
using Scsp.Fhir.Mirroring;
using Scsp.Fhir.Searching;
using Scsp.Records.Facts;

namespace Scsp.Service.Admissions;

/// <summary>
/// Reads what a plan of several weeks needs and a cycle does not: the patient and the past of every waiting order, and
/// diaries beyond the next few days. It follows a reconciliation, and is not for the mirror that cycles keep.
/// </summary>
internal static class AheadReader
{
    public static async Task ReadAsync(Ehr ehr, Window ahead, CancellationToken cancellation)
    {
        var now = ahead.Start;
        using var pager = new Pager(ehr.Server, ehr.Contract.Fhir, ehr.Contract.Fhir.MaxParallelRequests);
        var reader = new ScopeReader(ehr.Server, pager, ehr.Mirror, ehr.Contract);
        var active = ehr.Mirror.All<OrderFact>().Where(order => order.State == OrderState.Active);
        reader.Coverage.Offered.UnionWith(active.Select(order => order.Key));
        await reader.CatchUpAsync(now, cancellation);

        var usualEnd = now + DiarySearches.Ahead;
        var further =
            from stage in reader.PlanAt(now).Stages(isThorough: true)
            from search in stage
            where search.Starts?.End == usualEnd && usualEnd < ahead.End && search.Values.Count > 0
            select search with { Starts = new Window(usualEnd, ahead.End) };
        await reader.AskAsync([.. further], now, cancellation);
        await reader.CatchUpAsync(now, cancellation);
        reader.Reduce(now);
    }
}
