using Scsp.Simulation.Playing;

namespace Scsp.Simulation.Comparing;

/// <summary>The mean of a measure over seeds.</summary>
/// <param name="Margin">Half the width of its 95% confidence interval; null with one seed.</param>
/// <param name="PValue">Of a two-sample t-test against the best policy; null with one seed, or if no direction is better.</param>
/// <param name="IsBest">It is the best, or no test tells it from the best at the 5% level: bold in the paper's Table 4.</param>
internal sealed record Estimate(double Mean, double? Margin, double? PValue, bool IsBest);

internal sealed record Standing(string Policy, IReadOnlyDictionary<Measure, Estimate> Estimates);

/// <summary>The policies side by side.</summary>
/// <param name="Scenario">Its name; null for the mean over all scenarios.</param>
internal sealed record Standings(string? Scenario, IReadOnlyList<Measure> Measures, IReadOnlyList<Standing> Rows)
{
    private const double Significance = 0.05;

    /// <summary>Each seed is one observation: its mean over whichever scenarios the runs cover.</summary>
    internal static Standings Of(string? scenario, IEnumerable<ComparedRun> runs, IReadOnlyList<Measure>? measures = null)
    {
        var policies = runs.GroupBy(run => run.Policy).ToList();
        measures ??= Measure.All;
        var columns = measures.ToDictionary(
            measure => measure,
            measure =>
                Estimates(
                    measure,
                    policies.ConvertAll(policy => new Sample([
                        .. policy.GroupBy(run => run.Seed).Select(seed => seed.Average(run => measure.Of(run.Outcome))),
                    ]))
                )
        );
        return new(
            scenario,
            measures,
            [
                .. policies.Select(
                    (policy, row) =>
                        new Standing(policy.Key, columns.ToDictionary(column => column.Key, column => column.Value[row]))
                ),
            ]
        );
    }

    private static List<Estimate> Estimates(Measure measure, List<Sample> samples)
    {
        var best =
            measure.Better == Better.Neither
                ? null
                : samples.Aggregate((one, other) => measure.Prefers(other.Mean, one.Mean) ? other : one);
        return samples.ConvertAll(sample =>
        {
            var p = best is null ? null : sample.PValueAgainst(best);
            return new Estimate(sample.Mean, sample.Margin, p, IsBest: p > Significance || sample.Mean == best?.Mean);
        });
    }
}
