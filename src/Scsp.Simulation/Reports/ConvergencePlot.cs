using Scsp.Simulation.Comparing;
using Scsp.Simulation.Playing;

namespace Scsp.Simulation.Reports;

/// <summary>The paper's Figure 4: each table that tuning tried, and the best so far.</summary>
internal static class ConvergencePlot
{
    /// <summary>One plot for each objective that any contender was tuned for.</summary>
    public static IEnumerable<Markup> Draw(IReadOnlyList<Contender> contenders) =>
        from tuned in contenders.Index()
        where tuned.Item.Tuning?.Means.Count > 0
        group (tuned.Item.Name, Colour: Plot.ColourOf(tuned.Index), tuned.Item.Tuning!.Means) by tuned
            .Item
            .Tuning!
            .Objective into lines
        select Draw(Measure.All.First(measure => measure.Key == lines.Key), [.. lines]);

    private static Markup Draw(Measure objective, List<(string Name, string Colour, IReadOnlyList<double> Means)> lines)
    {
        var iterations = lines.Max(line => line.Means.Count);
        var plot = new Plot(
            "Iteration",
            [0, Math.Max(7, iterations * 0.98)],
            objective.Heading,
            [.. lines.SelectMany(line => line.Means)]
        );
        var marks = lines.Select(line =>
        {
            var best = line.Means[0];
            var steps = line
                .Means.Select(
                    (mean, index) =>
                        Markup.Of($"H{plot.X[index + 1]}V{plot.Y[best = objective.Prefers(mean, best) ? mean : best]}")
                )
                .ToList();
            return Markup.Of(
                $"""
                <g class="{line.Colour}"><title>{line.Name}: {objective.Format(best)} at best</title>
                {line.Means.Select(
                    (mean, index) =>
                        Markup.Of($"""<circle class="trial" cx="{plot.X[index + 1]}" cy="{plot.Y[mean]}" r="2.5"/>""")
                )}
                <path class="line" d="M{plot.X[1]} {plot.Y[line.Means[0]]}{steps}"/></g>
                """
            );
        });
        return Markup.Of(
            $"""
            <p class="key">{lines.Select(line => Markup.Of($"""<span><i class="{line.Colour}"></i>{line.Name}</span>"""))}</p>
            {plot.Around($"{objective.Title} at each iteration of tuning", marks)}
            """
        );
    }
}
