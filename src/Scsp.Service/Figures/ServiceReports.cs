using Scsp.Fhir;
using Scsp.Fhir.Names;
using Scsp.Records.Facts;
using Scsp.Records.Reading;
using Scsp.Reporting.Facts;
using Scsp.Reporting.Measures;

namespace Scsp.Service.Figures;

/// <summary>Makes reports from the figures that were kept.</summary>
internal sealed class ServiceReports(FigureStore store, Ehr ehr)
{
    private const int MostProceduresNamed = 20;

    /// <summary>Wording that so many cases share cannot be about one patient.</summary>
    private const int FewestToShareWording = 3;

    /// <param name="filter">It has both its dates.</param>
    /// <param name="view">The record as last read, whose orders put names to procedures. Null if it has not been read.</param>
    public async Task<TheatreReport> MakeAsync(ReportFilter filter, int grace, HospitalView? view, CancellationToken cancellation)
    {
        // A list may run past midnight.
        var activity = await store.ReadAsync(filter.From!.Value.AddDays(-1), filter.To!.Value.AddDays(1), cancellation);
        var names = await NameProceduresAsync(activity.Cases.Where(@case => filter.Admits(@case.Tags)), view, cancellation);
        var cases = activity.Cases.Select(@case => @case with { Procedure = names.GetValueOrDefault(@case.Procedure, "") });
        return new TheatreReport(activity with { Cases = [.. cases] }, filter, grace);
    }

    /// <summary>Names, by digest, for the procedures whose lengths were most often wrong.</summary>
    private async Task<Dictionary<string, string>> NameProceduresAsync(
        IEnumerable<CaseRecord> cases,
        HospitalView? view,
        CancellationToken cancellation
    )
    {
        var oftenWrong = (
            from @case in cases
            where @case.Procedure.Length > 0
            group @case by @case.Procedure into same
            let accuracy = LengthAccuracy.Of(same)
            where accuracy?.Wrong.Count > 0
            orderby accuracy.Wrong.Count descending, accuracy.MeanError descending
            select (Digest: same.Key, accuracy.Cases)
        )
            .Take(MostProceduresNamed)
            .ToList();
        var examples = (view?.Files.Values ?? [])
            .DistinctBy(file => ReportTagger.ProcedureOf(file.Order))
            .ToDictionary(file => ReportTagger.ProcedureOf(file.Order), file => file.Order.Key);
        List<ResourceKey> orders =
        [
            .. oftenWrong.Where(each => examples.ContainsKey(each.Digest)).Select(each => examples[each.Digest]),
        ];
        var read = await new ProcedureNameReader(ehr.Server, ehr.Contract.Base).ReadAsync(orders, cancellation);

        Dictionary<string, string> names = [];
        foreach (var (digest, count) in oftenWrong)
        {
            var name = read.GetValueOrDefault(examples.GetValueOrDefault(digest));
            var wording = count >= FewestToShareWording ? name?.FreeText : null;
            names[digest] = name?.Coded ?? wording ?? $"Unnamed procedure {names.Count + 1}";
        }

        return names;
    }
}
