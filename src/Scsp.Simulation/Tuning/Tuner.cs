using Scsp.Core;
using Scsp.Core.Decisions;
using Scsp.Core.Disruptions;
using Scsp.Core.Reactions;
using Scsp.Simulation.Playing;
using Scsp.Simulation.Scenarios;
using Table = System.Collections.Generic.Dictionary<string, System.Collections.Generic.Dictionary<string, double>>;

namespace Scsp.Simulation.Tuning;

internal sealed record TuningOptions
{
    /// <summary>One of <see cref="PaperStrategies.Names"/>.</summary>
    public required string Policy { get; init; }

    public Measure Objective { get; init; } = Measure.Utilisation;

    public int Iterations { get; init; } = 100;

    /// <summary>The paper's n: how often each table is played on each scenario.</summary>
    public int Runs { get; init; } = 10;

    public bool AddOns { get; init; } = true;

    public long Seed { get; init; } = 1;
}

/// <summary>Section 6.2: a hill climb on the reaction probabilities, one disruption at a time.</summary>
internal sealed class Tuner(IReadOnlyList<Scenario> scenarios, TuningOptions options)
{
    /// <param name="progress">Told of each iteration as it ends.</param>
    public TuningResult Tune(Action<TuningStep>? progress = null)
    {
        var random = new SeededRandom(options.Seed);
        var codes = ReactionTable.Choices.Keys.Select(Disruption.CodeOf).ToList();
        var best = DoNothing();
        var row = 0;
        List<TuningStep> steps = [];
        for (var iteration = 1; iteration <= options.Iterations; iteration++)
        {
            // Every table meets the same seeds, so that a difference is the table's doing.
            var trial = iteration == 1 ? best : new Table(best) { [codes[row]] = Perturb(best[codes[row]], random) };
            var mean = Evaluate(trial, firstRun: 0);
            var isBest = iteration == 1 || options.Objective.Prefers(mean, steps[^1].Best);
            steps.Add(new TuningStep(iteration, codes[row], mean, isBest ? mean : steps[^1].Best));
            (best, row) = isBest ? (trial, row) : (best, (row + 1) % codes.Count);
            progress?.Invoke(steps[^1]);
        }

        // The best of many means flatters itself, so the verdict is on seeds that the search never saw.
        return new TuningResult(options, best, steps, Tuned: Evaluate(best, options.Runs), Paper: Evaluate([], options.Runs));
    }

    // Where doing nothing is no answer, the mildest repair.
    private static Table DoNothing() =>
        ReactionTable.Choices.ToDictionary(
            row => Disruption.CodeOf(row.Key),
            row => row.Value.ToDictionary(reaction => reaction.ToString(), reaction => reaction == row.Value[0] ? 1.0 : 0)
        );

    // The paper does not say how. An even split over some reactions, alone or averaged with the row, gives the halves,
    // thirds and quarters of its Table 2.
    private static Dictionary<string, double> Perturb(Dictionary<string, double> row, SeededRandom random)
    {
        while (true)
        {
            var chosen = row.Keys.Where(_ => random.Next(2) == 1).ToList();
            var kept = random.Next(2) / 2.0;
            var next = row.ToDictionary(
                entry => entry.Key,
                entry => Math.Round((kept * entry.Value) + (chosen.Contains(entry.Key) ? (1 - kept) / chosen.Count : 0), 4)
            );
            if (chosen.Count > 0 && !next.SequenceEqual(row))
            {
                return next;
            }
        }
    }

    private double Evaluate(Table table, int firstRun)
    {
        var runs = scenarios.SelectMany(
            _ => Enumerable.Range(firstRun, options.Runs),
            (scenario, run) => (Scenario: scenario, Number: run)
        );
        var values = Batch.Run([.. runs], run =>
        {
            var settings = new EngineSettings
            {
                Policy = options.Policy,
                Reactions = table,
                Seed = SeededRandom.Derive(options.Seed, run.Number),
            };
            var trace = Simulator.Run(run.Scenario, settings, new SimulationOptions { AddOns = options.AddOns });
            return options.Objective.Of(RunMeasures.Of(run.Scenario, trace));
        });
        return Math.Round(values.Average(), 4);
    }
}
