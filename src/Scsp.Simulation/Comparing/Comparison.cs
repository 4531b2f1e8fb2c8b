using Scsp.Core.Decisions;
using Scsp.Simulation.Playing;
using Scsp.Simulation.Scenarios;
using Scsp.Simulation.Tuning;

namespace Scsp.Simulation.Comparing;

internal sealed record NamedScenario(string Name, Scenario Scenario);

/// <summary>A policy with its settings, under the name that tables give it.</summary>
/// <param name="Tuning">How those settings were found, if they were tuned.</param>
internal sealed record Contender(string Name, EngineSettings Settings, Convergence? Tuning = null);

internal sealed record ComparedRun(string Scenario, string Policy, long Seed, RunMeasures Outcome)
{
    /// <summary>Kept for the first scenario and seed only, to be drawn.</summary>
    internal IReadOnlyList<TraceSurgery>? Surgeries { get; init; }
}

/// <summary>Section 6.3: every policy on every scenario with every seed. Names must be distinct.</summary>
internal sealed record Comparison(
    IReadOnlyList<NamedScenario> Scenarios,
    IReadOnlyList<Contender> Contenders,
    IReadOnlyList<long> Seeds,
    bool AddOns
)
{
    /// <param name="progress">Told how many runs are done, from any thread.</param>
    public ComparisonResult Run(Action<int>? progress = null)
    {
        var done = 0;
        var plays = from scenario in Scenarios from contender in Contenders from seed in Seeds select (scenario, contender, seed);
        var runs = Batch.Run([.. plays], play =>
        {
            var ((name, scenario), contender, seed) = play;
            var trace = Simulator.Run(
                scenario,
                contender.Settings with
                {
                    Seed = seed,
                },
                new SimulationOptions { AddOns = AddOns }
            );
            progress?.Invoke(Interlocked.Increment(ref done));
            return new ComparedRun(name, contender.Name, seed, RunMeasures.Of(scenario, trace))
            {
                Surgeries = name == Scenarios[0].Name && seed == Seeds[0] ? trace.Surgeries : null,
            };
        });
        var measures = Measure.For(Scenarios.Select(named => named.Scenario));
        List<Standings> tables =
        [
            .. runs.GroupBy(run => run.Scenario).Select(scenario => Standings.Of(scenario.Key, scenario, measures)),
        ];
        return new ComparisonResult(this, runs, tables.Count > 1 ? [.. tables, Standings.Of(null, runs, measures)] : tables);
    }
}

/// <param name="Tables">One for each scenario; then, if there are several, one of their means.</param>
internal sealed record ComparisonResult(Comparison Comparison, IReadOnlyList<ComparedRun> Runs, IReadOnlyList<Standings> Tables)
{
    /// <summary>"Add-ons on, 10 seeds".</summary>
    public string Conditions =>
        $"Add-ons {(Comparison.AddOns ? "on" : "off")}, "
        + $"{(Comparison.Seeds is [var only] ? $"seed {only}" : $"{Comparison.Seeds.Count} seeds")}";

    public string TitleOf(Standings table) => table.Scenario ?? $"Mean of {Comparison.Scenarios.Count} scenarios";
}
