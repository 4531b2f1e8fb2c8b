using Scsp.Simulation.Comparing;
using Scsp.Simulation.Playing;

namespace Scsp.Simulation.Reports;

/// <summary>A comparison as one page that loads nothing and runs no script.</summary>
internal static class HtmlReport
{
    public static string Render(ComparisonResult result)
    {
        var scenarios = string.Join(", ", result.Comparison.Scenarios.Select(scenario => scenario.Name));
        var page = Markup.Of(
            $"""
            <!doctype html>
            <html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
            <title>Scheduling policies compared</title><style>{StyleSheet()}</style></head><body><main>
            <h1>Scheduling policies compared</h1>
            <p class="note">Simulated on {scenarios}. {result.Conditions}.</p>
            {Tables(result)}
            <section><h2>Overtime against wait</h2>
            <p class="note">Lower and further left is better. Bars are 95% confidence intervals.</p>
            {TradeOffPlot.Draw(result.Tables[^1])}</section>
            {Rooms(result)}
            {Tuning(result.Comparison)}
            </main></body></html>
            """
        );
        return page.ToString();
    }

    private static Markup Tables(ComparisonResult result)
    {
        var overall = result.Tables[^1];
        var marking = result.Comparison.Seeds.Count > 1
            ? "Means over seeds, with 95% confidence intervals. "
                + "Marked: the best, and any that a two-sample t-test cannot tell from it (p > 0.05)."
            : "Marked: the best. One seed gives no confidence intervals or tests.";
        return Markup.Of(
            $"""
            <section><h2>{result.TitleOf(overall)}</h2>{Table(overall)}
            <p class="note">{marking}
            A reassignment gives an elective another room or surgeon; a retiming only moves it, by half an hour or more.</p>
            {result.Tables.SkipLast(1).Select(Folded)}
            </section>
            """
        );

        Markup Folded(Standings table) =>
            Markup.Of($"<details><summary>{result.TitleOf(table)}</summary>{Table(table)}</details>");
    }

    private static Markup Rooms(ComparisonResult result)
    {
        var first = result.Comparison.Scenarios[0];
        var seed = $"{result.Comparison.Seeds[0]}";
        var cut = first.Scenario.Days > GanttChart.MaxDays ? $", first {GanttChart.MaxDays} days" : "";
        var chart = new GanttChart(first.Scenario, [.. result.Runs.Where(run => run.Surgeries is not null)]);
        return Markup.Of(
            $"""
            <section><h2>What happened in each room</h2>
            <p class="note">{first.Name}, seed {seed}{cut}. Scroll sideways for later days, and point at a case for its details.
            Pale ends are setup and clean-up; † marks a reserved room.</p>
            {chart.Draw()}</section>
            """
        );
    }

    private static Markup Tuning(Comparison comparison)
    {
        var plots = ConvergencePlot.Draw(comparison.Contenders).ToList();
        var note = plots.Count > 0
            ? "Each dot is a table of reaction probabilities that was tried, and the line is the best so far."
            : "No tuned settings were compared. Give compare a file from scsp tune, with --settings, to see its search here.";
        return Markup.Of($"""<section><h2>How tuning converged</h2><p class="note">{note}</p>{plots}</section>""");
    }

    private static Markup Table(Standings table)
    {
        var headings = table.Measures.Select(measure => Markup.Of($"""<th scope="col">{measure.Heading}</th>"""));
        var rows =
            from each in table.Rows.Index()
            let cells = table.Measures.Select(measure => Cell(measure, each.Item.Estimates[measure]))
            select Markup.Of(
                $"""<tr><th scope="row"><i class="{Plot.ColourOf(each.Index)}"></i>{each.Item.Policy}</th>{cells}</tr>"""
            );
        return Markup.Of(
            $"""
            <div class="scrolls"><table><thead><tr><th scope="col">Policy</th>{headings}</tr></thead>
            <tbody>{rows}</tbody></table></div>
            """
        );
    }

    private static Markup Cell(Measure measure, Estimate estimate)
    {
        var margin = estimate.Margin is { } half ? Markup.Of($"<small>±{measure.Format(half)}</small>") : Markup.Empty;
        var test = estimate.PValue is { } p
            ? Markup.Of($""" title="{(p < 0.001 ? "p < 0.001" : $"p = {p:0.000}")} against the best" """)
            : Markup.Empty;
        return Markup.Of($"""<td class="{(estimate.IsBest ? "best" : "")}"{test}>{measure.Format(estimate.Mean)}{margin}</td>""");
    }

    private static Markup StyleSheet()
    {
        using var reader = new StreamReader(
            typeof(HtmlReport).Assembly.GetManifestResourceStream(typeof(HtmlReport), "report.css")!
        );
        return Markup.Trusted(reader.ReadToEnd());
    }
}
