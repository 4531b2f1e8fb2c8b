using Scsp.Reporting.Facts;

namespace Scsp.Reporting.Measures;

/// <summary>
/// Some of the cases, lists and advice. A list is never cut up: it goes whole to its own specialty and surgeon, since a part
/// of its cases over all of its session would show a utilisation that nobody had.
/// </summary>
internal sealed record ReportSlice(
    IReadOnlyList<CaseRecord> Cases,
    IReadOnlyList<OperatingList> Lists,
    IReadOnlyList<AdviceRecord> Advice
)
{
    public static ReportSlice Of(TheatreActivity activity, ReportFilter filter) =>
        new(
            [.. activity.Cases.Where(@case => filter.Admits(@case.Tags))],
            [.. OperatingList.Of(activity).Where(list => filter.Admits(list.Tags))],
            [.. activity.Advice.Where(advice => filter.Admits(advice.Tags))]
        );

    /// <summary>A part for each name, in order of name.</summary>
    public List<(string Name, ReportSlice Part)> By(Func<ReportTags, string> name)
    {
        var cases = Cases.ToLookup(@case => name(@case.Tags));
        var lists = Lists.ToLookup(list => name(list.Tags));
        var advice = Advice.ToLookup(each => name(each.Tags));
        var names = cases.Select(same => same.Key).Union(lists.Select(same => same.Key)).Union(advice.Select(same => same.Key));
        ReportSlice PartOf(string key) => new([.. cases[key]], [.. lists[key]], [.. advice[key]]);
        return [.. names.OrderBy(NameOrder.Key, StringComparer.Ordinal).Select(key => (key, PartOf(key)))];
    }
}
