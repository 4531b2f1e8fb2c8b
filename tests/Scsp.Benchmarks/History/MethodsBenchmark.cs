using Scsp.Core.Durations;
using Scsp.History.Logs;
using Scsp.History.Scoring;

namespace Scsp.Benchmarks.History;

internal sealed class MethodsBenchmark : IBenchmark
{
    private const int Cases = 4000;
    private const int Seeds = 3;

    private static readonly (string Name, Func<TestSplit, Func<LoggedCase, double>> Learn)[] Methods =
    [
        ("Baseline", split => split.Baseline()),
        ("Shrinkage", split => Of(Rivals.Shrinkage(split.Training))),
        ("Boosting", split => Of(Rivals.Boosting(split.Training, Rivals.Shrinkage))),
        ("Ours, no words", split => Of(WithoutWords(split.Training))),
        ("Ours", split => Of(Ours(split.Training))),
        ("Ours, boosted", split => Of(Rivals.Boosting(split.Training, Ours))),
    ];

    public string Name => "durations";

    public string Description =>
        "Mean absolute error of several ways to predict durations, on synthetic logs and on any LOG files given";

    public Task RunAsync(string[] arguments)
    {
        Console.WriteLine($"| Log | {string.Join(" | ", Methods.Select(method => method.Name))} | Our coverage |");
        var path = Path.GetTempFileName();
        foreach (var kind in SyntheticLog.Kinds)
        {
            Compare($"Synthetic, {kind.Name}", seed =>
            {
                kind.Write(path, Cases, seed);
                return TestSplit.Of(TheatreLog.Read(path, new()).Cases, seed);
            });
        }

        File.Delete(path);
        foreach (var file in arguments)
        {
            var cases = TheatreLog.Read(file, new()).Cases;
            Compare(Path.GetFileName(file), seed => TestSplit.Of(cases, seed), seeds: 1);
            if (cases.Count > 2 * Cases)
            {
                Compare($"About {Cases:N0} cases of it", seed =>
                    TestSplit.Of([.. cases.Where((_, index) => index % (cases.Count / Cases) == seed - 1)], seed)
                );
            }
        }

        return Task.CompletedTask;
    }

    private static void Compare(string title, Func<int, TestSplit> make, int seeds = Seeds)
    {
        var splits = Enumerable.Range(1, seeds).Select(make).ToList();
        var errors = Methods.Select(method =>
            splits.Average(split => Score.Of(split.Test.Select(method.Learn(split)), split.Test).MeanAbsoluteError)
        );
        Console.WriteLine(
            $"| {title} | {string.Join(" | ", errors.Select(error => $"{error:F1}"))} | {splits.Average(split => Evaluation.Of(split).Coverage):0%} |"
        );
    }

    private static Func<LoggedCase, double> Of(Func<CaseTraits, double> predict) => @case => predict(@case.Traits);

    private static Func<CaseTraits, double> Ours(IReadOnlyList<LoggedCase> cases)
    {
        var estimator = new TestSplit(cases, [], null).Train();
        return traits => estimator.Estimate(traits)!.Median;
    }

    // The whole name becomes one word.
    private static Func<CaseTraits, double> WithoutWords(IReadOnlyList<LoggedCase> cases)
    {
        static CaseTraits Fused(CaseTraits traits) =>
            traits with
            {
                Procedure = new($"{traits.Procedure.Keys("").FirstOrDefault():x}"),
            };
        var predict = Ours([.. cases.Select(@case => @case with { Traits = Fused(@case.Traits) })]);
        return traits => predict(Fused(traits));
    }
}
