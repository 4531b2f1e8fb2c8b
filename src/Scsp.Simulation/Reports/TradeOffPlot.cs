using Scsp.Simulation.Comparing;
using Scsp.Simulation.Playing;

namespace Scsp.Simulation.Reports;

/// <summary>Overtime against non-elective wait: the price of treating people at night, and of not doing so.</summary>
internal static class TradeOffPlot
{
    private const int LineHeight = 17;
    private const int LetterWidth = 9;

    public static Markup Draw(Standings table)
    {
        var points = table
            .Rows.Select(row => (row.Policy, Wait: row.Estimates[Measure.Wait], Overtime: row.Estimates[Measure.Overtime]))
            .ToList();
        var plot = new Plot(
            $"Mean {Measure.Wait.Heading.ToLowerInvariant()}",
            [0, .. points.Select(point => High(point.Wait))],
            Measure.Overtime.Heading,
            [.. points.SelectMany(point => new[] { Low(point.Overtime), High(point.Overtime) })]
        );
        var taken = points.ConvertAll(point =>
            (Left: plot.X[point.Wait.Mean] - 6, Right: plot.X[point.Wait.Mean] + 6, Y: plot.Y[point.Overtime.Mean])
        );
        return plot.Around(
            "Overtime against non-elective wait, for each policy",
            [
                .. points.Select(
                    (point, index) =>
                    {
                        var x = plot.X[point.Wait.Mean];
                        var y = plot.Y[point.Overtime.Mean];

                        // Policies often all but coincide, so a label takes the nearest line that is clear.
                        var left = x + 14;
                        var right = x + 14 + (LetterWidth * point.Policy.Length);
                        var line = Enumerable
                            .Range(0, 100)
                            .Select(step => y + ((step + 1) / 2 * (step % 2 == 0 ? -LineHeight : LineHeight)))
                            .FirstOrDefault(
                                at =>
                                    at >= Plot.Top
                                    && !taken.Exists(box =>
                                        box.Left < right && left < box.Right && Math.Abs(box.Y - at) < LineHeight - 1
                                    ),
                                y
                            );
                        taken.Add((left, right, line));
                        return Markup.Of(
                            $"""
                            <g class="{Plot.ColourOf(index)}"><title>{point.Policy}: {Measure.Overtime.Format(
                                point.Overtime.Mean
                            )} h of overtime, {Measure.Wait.Format(point.Wait.Mean)} h of wait</title>
                            <path class="line" d="M{plot.X[Low(point.Wait)]} {y}H{plot.X[High(point.Wait)]}M{x} {plot.Y[
                                Low(point.Overtime)
                            ]}V{plot.Y[High(point.Overtime)]}"/>
                            <path class="leader" d="M{x} {y}L{left - 2} {line}"/><circle cx="{x}" cy="{y}" r="5"/>
                            <text class="label" x="{left}" y="{line + 5}">{point.Policy}</text></g>
                            """
                        );
                    }
                ),
            ]
        );
    }

    private static double Low(Estimate estimate) => estimate.Mean - (estimate.Margin ?? 0);

    private static double High(Estimate estimate) => estimate.Mean + (estimate.Margin ?? 0);
}
