using System.Diagnostics;
using Scsp.Core.Decisions;
using Scsp.Core.Reactions;
using Scsp.Simulation.Generation;
using Scsp.Simulation.Playing;
using Scsp.Simulation.Scenarios;

namespace Scsp.Benchmarks.Optimisation;

/// <summary>Plays weeks one at a time, so that the times of updates are not those of a busy machine.</summary>
internal sealed class PolicyBenchmark : IBenchmark
{
    private const int Weeks = 5;
    private const int Seeds = 3;

    public string Name => "optimiser";

    public string Description =>
        "[busy | limits | large | SCENARIO...]: the optimiser against the paper, on five generated weeks or those given";

    public Task RunAsync(string[] arguments)
    {
        var weeks = arguments switch
        {
            [] or ["limits"] or ["large"] => Generate(new()),
            ["busy"] => Generate(new() { NonElectivesPerWeek = 160, BlockShare = 0.85 }),
            _ => [.. arguments.Select(ScenarioFile.Load)],
        };
        Simulator.Run(weeks[0], new EngineSettings());
        Console.WriteLine(
            "Policy       Add-ons  Weeks    Used h  Overtime h  Wait h  Missed  Reassigned  Retimed  Untreated  p99 ms"
        );
        switch (arguments)
        {
            case ["limits"]:
                var limited = Generate(new() { Limits = new() });
                PaperStrategies.Names.ToList().ForEach(policy => Play(policy, false, "limits", limited, Seeds));
                Compare("limits", limited, Seeds);
                break;
            case ["large"]:
                Compare("tenfold", [ScenarioGenerator.Generate(new() { Scale = 10 }, seed: 1)], seeds: 1);
                Console.WriteLine($"Peak memory: {Process.GetCurrentProcess().PeakWorkingSet64 >> 20} MB");
                break;
            default:
                foreach (
                    var (policy, addOns) in (IEnumerable<(string, bool)>)
                        [
                            ("UC", false),
                            ("UP4", false),
                            ("UP4", true),
                            (Policies.Balanced, false),
                            (Policies.Balanced, true),
                            (Policies.FastAccess, false),
                        ]
                )
                {
                    Play(policy, addOns, "plain", weeks, Seeds);
                }

                break;
        }

        return Task.CompletedTask;

        void Compare(string kind, List<Scenario> others, int seeds)
        {
            foreach (var addOns in (bool[])[false, true])
            {
                var ratio =
                    Play(Policies.Balanced, addOns, kind, others, seeds) / Play(Policies.Balanced, addOns, "plain", weeks, seeds);
                Console.WriteLine($"  p99 is {ratio:F1} times as long");
            }
        }
    }

    private static List<Scenario> Generate(GeneratorParameters parameters) =>
        [.. Enumerable.Range(1, Weeks).Select(seed => ScenarioGenerator.Generate(parameters, seed))];

    /// <returns>The mean of the runs' p99 updates.</returns>
    private static double Play(string policy, bool addOns, string kind, List<Scenario> weeks, int seeds)
    {
        var runs = weeks
            .SelectMany(week =>
                Enumerable
                    .Range(1, seeds)
                    .Select(seed =>
                        RunMeasures.Of(
                            week,
                            Simulator.Run(week, new EngineSettings { Policy = policy, Seed = seed }, new() { AddOns = addOns })
                        )
                    )
            )
            .ToList();
        var p99 = runs.Average(run => run.UpdateP99Milliseconds);
        Console.WriteLine(
            $"{policy,-11}  {(addOns ? "on" : "off"),-7}  {kind,-7}  {runs.Average(run => run.UtilisationHours),6:F0}  "
                + $"{runs.Average(run => run.OvertimeHours),10:F1}  {runs.Average(run => run.NonElectiveWaitHours),6:F2}  "
                + $"{runs.Average(run => run.MissedDeadlines),6:F2}  {runs.Average(run => run.Reassignments),10:F1}  "
                + $"{runs.Average(run => run.Retimings),7:F0}  {runs.Average(run => run.Untreated),9:F1}  {p99,6:F1}"
        );
        return p99;
    }
}
