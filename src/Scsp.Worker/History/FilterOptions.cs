using System.CommandLine;
using System.Globalization;
using Scsp.Core;
using Scsp.History.Tables;
using Scsp.Reporting.Facts;

namespace Scsp.Worker.History;

/// <summary>The options that narrow a report.</summary>
internal sealed class FilterOptions
{
    private const int NamesShown = 30;

    private readonly Option<DateOnly?> _from = Date("--from", "The first day");
    private readonly Option<DateOnly?> _to = Date("--to", "The last day");
    private readonly Option<string> _site = Name("site");
    private readonly Option<string> _theatre = Name("theatre");
    private readonly Option<string> _specialty = Name("specialty");
    private readonly Option<string> _surgeon = Name("surgeon");

    public Option[] All => [_from, _to, _site, _theatre, _specialty, _surgeon];

    public static Option<DateOnly?> Date(string name, string description) =>
        new(name)
        {
            Description = description,
            HelpName = "yyyy-mm-dd",
            CustomParser = result =>
            {
                var text = result.Tokens[0].Value;
                if (DateOnly.TryParseExact(text, "yyyy-M-d", CultureInfo.InvariantCulture, default, out var date))
                {
                    return date;
                }

                result.AddError($"{name} must be a date such as 2027-03-01, but is '{text}'.");
                return null;
            },
        };

    /// <exception cref="ScspException">The filter leaves no case.</exception>
    public ReportFilter Read(ParseResult parsed, IReadOnlyList<CaseRecord> cases)
    {
        var filter = new ReportFilter
        {
            From = parsed.GetValue(_from),
            To = parsed.GetValue(_to),
            Site = parsed.GetValue(_site),
            Theatre = parsed.GetValue(_theatre),
            Specialty = parsed.GetValue(_specialty),
            Surgeon = parsed.GetValue(_surgeon),
        };
        var tags = cases.Select(@case => @case.Tags).ToList();
        if (tags.Exists(filter.Admits))
        {
            return filter;
        }

        var first = tags.Min(each => each.Date);
        string[] hints =
        [
            first is null ? "The log has no dates." : $"The log runs from {first:O} to {tags.Max(each => each.Date):O}.",
            .. Known(_site, each => each.Site),
            .. Known(_theatre, each => each.Theatre),
            .. Known(_specialty, each => each.Specialty),
            .. Known(_surgeon, each => each.Surgeon),
        ];
        throw new ScspException($"No case is left by the filter: {filter.Describe()}. {string.Join(' ', hints)}");

        string[] Known(Option<string> option, Func<ReportTags, string> name)
        {
            var names = tags.Select(name).Where(each => each.Length > 0).Distinct().Take(NamesShown).Select(Cell.Quote);
            var listed = string.Join(", ", names.DefaultIfEmpty("no names"));
            return parsed.GetValue(option) is null ? [] : [$"For {option.Name} it has {listed}."];
        }
    }

    private static Option<string> Name(string of) => new($"--{of}") { Description = $"Only this {of}", HelpName = "name" };
}
