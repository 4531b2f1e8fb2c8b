using Microsoft.ML;
using Microsoft.ML.Data;
using Microsoft.ML.Trainers.FastTree;
using Scsp.Core.Durations;
using Scsp.History.Logs;

namespace Scsp.Benchmarks.History;

/// <summary>Other ways to predict a duration. Each learns from some cases, and gives minutes for another.</summary>
internal static class Rivals
{
    private const int HashedWords = 512;
    private const int Folds = 5;

    /// <summary>
    /// The mean log ratio to the booked length (or to an hour), by specialty, procedure and surgeon, each shrunk to the last.
    /// </summary>
    public static Func<CaseTraits, double> Shrinkage(IReadOnlyList<LoggedCase> cases)
    {
        Func<CaseTraits, object>[] levels =
        [
            _ => 0,
            traits => traits.Specialty,
            traits => traits.Procedure,
            traits => traits.Surgeon,
        ];
        Func<CaseTraits, double> log = traits => Math.Log(traits.Booked ?? 60);
        foreach (var level in levels)
        {
            var (above, key) = (log, (Func<CaseTraits, object>)(traits => (level(traits), traits.Booked is null)));
            var effects = cases
                .GroupBy(@case => key(@case.Traits))
                .ToDictionary(
                    same => same.Key,
                    same => same.Sum(@case => Math.Log(@case.Minutes) - above(@case.Traits)) / (same.Count() + 3)
                );
            log = traits => above(traits) + effects.GetValueOrDefault(key(traits));
        }

        return traits => Math.Exp(log(traits));
    }

    /// <summary>
    /// Gradient-boosted trees on the log duration, from the booked length, hashed words, and out-of-fold means of each trait.
    /// </summary>
    /// <param name="stacked">A method whose out-of-fold prediction is one more input.</param>
    public static Func<CaseTraits, double> Boosting(
        IReadOnlyList<LoggedCase> cases,
        Func<IReadOnlyList<LoggedCase>, Func<CaseTraits, double>> stacked
    )
    {
        var rows = Enumerable
            .Range(0, Folds)
            .SelectMany(fold =>
            {
                var encode = Encoder([.. cases.Where((_, index) => index % Folds != fold)], stacked);
                return cases.Where((_, index) => index % Folds == fold).Select(@case => encode(@case.Traits, @case.Minutes));
            })
            .ToList();
        var context = new MLContext(seed: 1);
        var options = new FastTreeRegressionTrainer.Options
        {
            NumberOfTrees = Math.Clamp(cases.Count / 20, 150, 400),
            NumberOfLeaves = 12,
            LearningRate = 0.03,
            MinimumExampleCountPerLeaf = 30,
            FeatureFraction = 0.6,
            NumberOfThreads = 1,
        };
        var model = context.Regression.Trainers.FastTree(options).Fit(context.Data.LoadFromEnumerable(rows));
        var (engine, all) = (context.Model.CreatePredictionEngine<Input, Output>(model), Encoder(cases, stacked));
        return traits => all(traits, 1) is var input ? Math.Exp(input.Features[0] + engine.Predict(input).Score) : 0;
    }

    private static Func<CaseTraits, int, Input> Encoder(
        IReadOnlyList<LoggedCase> cases,
        Func<IReadOnlyList<LoggedCase>, Func<CaseTraits, double>> stacked
    )
    {
        Func<CaseTraits, List<ulong>>[] keys =
        [
            traits => traits.Procedure.Keys(""),
            traits => traits.Procedure.Keys(",;"),
            traits => traits.Procedure.Keys(" ,;"),
            traits => traits.Surgeon.Keys(";"),
            traits => traits.Specialty.Keys(";"),
            traits => traits.Urgency.Keys(""),
        ];
        var (first, centre) = (stacked(cases), cases.Average(@case => Math.Log(@case.Minutes)));
        var tables = Array.ConvertAll(keys, of =>
            cases
                .SelectMany(@case => of(@case.Traits), (@case, key) => (@case, key))
                .GroupBy(pair => pair.key, pair => pair.@case)
                .ToDictionary(
                    same => same.Key,
                    same =>
                        (
                            Level: same.Sum(@case => Math.Log(@case.Minutes) - centre) / (same.Count() + 1),
                            Ratio: same.Sum(@case => Math.Log(@case.Minutes / (double)(@case.Traits.Booked ?? @case.Minutes)))
                                / (same.Count() + 3),
                            Count: same.Count()
                        )
                )
        );
        return (traits, minutes) =>
        {
            var (@base, booked) = (Math.Log(first(traits)), Math.Log(traits.Booked ?? 1));
            var summaries = keys.Zip(tables, (of, table) =>
                    of(traits).Select(key => table.GetValueOrDefault(key)).DefaultIfEmpty().ToList()
                )
                .SelectMany(
                    IEnumerable<double> (found) =>
                        [
                            found.Count,
                            found.Average(one => one.Level),
                            found.Max(one => one.Level),
                            found.Average(one => one.Level) + centre - @base,
                            found.Average(one => one.Ratio),
                            found.Min(one => one.Count),
                        ]
                );
            var words = new float[HashedWords];
            keys[2](traits).ForEach(word => words[word % HashedWords] = 1);
            float[] features =
            [
                (float)@base,
                (float)booked,
                (float)(booked - @base),
                .. summaries.Select(value => (float)value),
                .. words,
            ];
            return new Input { Features = features, Label = (float)Math.Clamp(Math.Log(minutes) - @base, -1, 1) };
        };
    }

    private sealed class Input
    {
        [VectorType(3 + (6 * 6) + HashedWords)]
        public float[] Features { get; set; } = [];

        public float Label { get; set; }
    }

    private sealed class Output
    {
        public float Score { get; set; }
    }
}
