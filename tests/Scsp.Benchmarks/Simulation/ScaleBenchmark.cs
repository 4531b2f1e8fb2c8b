using Scsp.Core.Decisions;
using Scsp.Core.Reactions;
using Scsp.Simulation.Generation;
using Scsp.Simulation.Playing;
using Scsp.Simulation.Scenarios;

namespace Scsp.Benchmarks.Simulation;

internal sealed class ScaleBenchmark : IBenchmark
{
    private const int Scale = 10;

    public string Name => "scale";

    public string Description =>
        "[POLICY...]: the p99 update in a hospital ten times the size, against that in one of the paper's size";

    public Task RunAsync(string[] arguments)
    {
        // Ten small weeks have as many surgeries as one large one, and no single week's luck decides the ratio.
        var small = Enumerable
            .Range(1, Scale)
            .Select(seed => ScenarioGenerator.Generate(new GeneratorParameters(), seed))
            .ToList();
        var large = ScenarioGenerator.Generate(new GeneratorParameters { Scale = Scale }, seed: 1);
        var policies = arguments is [] ? PaperStrategies.Names : arguments;
        _ = policies.Sum(policy => P99(small, policy, addOns: true));
        Console.WriteLine("Policy       Add-ons  p99 ms, x1  p99 ms, x10  Ratio");
        foreach (var (policy, addOns) in policies.SelectMany(policy => new[] { (policy, false), (policy, true) }))
        {
            var (one, ten) = (P99(small, policy, addOns), P99([large], policy, addOns));
            Console.WriteLine($"{policy,-11}  {(addOns ? "on" : "off"),-7}  {one,10:F3}  {ten,11:F3}  {ten / one,5:F1}");
        }

        return Task.CompletedTask;
    }

    private static double P99(List<Scenario> scenarios, string policy, bool addOns)
    {
        var times = scenarios
            .SelectMany(scenario =>
                Simulator.Run(scenario, new EngineSettings { Policy = policy }, new SimulationOptions { AddOns = addOns }).Updates
            )
            .Select(update => update.Milliseconds)
            .Order()
            .ToList();
        return times[(int)(0.99 * (times.Count - 1))];
    }
}
