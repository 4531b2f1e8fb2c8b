using System.Diagnostics;
using Scsp.Core.Decisions;
using Scsp.Core.Reactions;
using Scsp.Simulation.Generation;
using Scsp.Simulation.Playing;
using Scsp.Simulation.Scenarios;

namespace Scsp.Benchmarks.Simulation;

internal sealed class WeekBenchmark : IBenchmark
{
    private const int Runs = 9;

    public string Name => "week";

    public string Description => "[SCENARIO]: seconds to simulate a week under each of the paper's strategies, once warm";

    public Task RunAsync(string[] arguments)
    {
        var scenario = arguments is [var path]
            ? ScenarioFile.Load(path)
            : ScenarioGenerator.Generate(new GeneratorParameters(), seed: 1);
        _ = PaperStrategies.Names.Sum(policy => Median(scenario, policy, addOns: true));
        Console.WriteLine($"Policy  Add-ons off  Add-ons on   (median seconds of {Runs} seeds)");
        foreach (var policy in PaperStrategies.Names)
        {
            Console.WriteLine(
                $"{policy,-6}  {Median(scenario, policy, addOns: false),11:F3}  {Median(scenario, policy, addOns: true),10:F3}"
            );
        }

        return Task.CompletedTask;
    }

    private static double Median(Scenario scenario, string policy, bool addOns) =>
        Enumerable
            .Range(1, Runs)
            .Select(seed =>
            {
                var began = Stopwatch.GetTimestamp();
                Simulator.Run(
                    scenario,
                    new EngineSettings { Policy = policy, Seed = seed },
                    new SimulationOptions { AddOns = addOns }
                );
                return Stopwatch.GetElapsedTime(began).TotalSeconds;
            })
            .Order()
            .ElementAt(Runs / 2);
}
