using System.Diagnostics;
using Scsp.Core.Decisions;
using Scsp.Core.Reactions;
using Scsp.Simulation.Generation;
using Scsp.Simulation.Playing;
using Scsp.Simulation.Scenarios;

namespace Scsp.Benchmarks.Optimisation;

/// <summary>
/// Plays weeks one at a time, so that the times of updates are not those of a busy machine. The optimiser has the settings that
/// the service ships with, and the paper's strategies are as printed.
/// </summary>
internal sealed class PolicyBenchmark : IBenchmark
{
    private const int Weeks = 5;
    private const int Seeds = 3;

    private static readonly string[] Compared = ["UC", "UP4", Policies.Balanced, Policies.FastAccess];

    private static readonly (string Heading, string Format, Func<RunMeasures, double> Measure)[] Columns =
    [
        ("Used h", "F0", run => run.UtilisationHours),
        ("Overtime h", "F1", run => run.OvertimeHours),
        ("Wait h", "F2", run => run.NonElectiveWaitHours),
        ("Missed", "F2", run => run.MissedDeadlines),
        ("Treated", "F0", run => run.PatientsTreated),
        ("Untreated", "F1", run => run.Untreated),
        ("Reassigned", "F1", run => run.Reassignments),
        ("Retimed", "F0", run => run.Retimings),
        ("Edits each", "F2", run => run.EditsPerElective),
        ("Most", "F1", run => run.MostEdits),
        ("Small", "F0", run => run.SmallEdits),
        ("Reversals", "F2", run => run.ReversalsPerElective),
        ("Late min", "F1", run => run.MinutesLaterThanLastPublished),
        ("p99 ms", "F1", run => run.UpdateP99Milliseconds),
    ];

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
        Console.WriteLine($"Policy       Add-ons  Weeks    {string.Join("  ", Columns.Select(column => column.Heading))}");
        switch (arguments)
        {
            case ["limits"]:
                var limited = Generate(new() { Limits = new() });
                PaperStrategies.Names.ToList().ForEach(policy => Play(policy, addOns: false, "limits", limited, Seeds));
                CompareSpeed("limits", limited, weeks, Seeds);
                break;
            case ["large"]:
                CompareSpeed("tenfold", [ScenarioGenerator.Generate(new() { Scale = 10 }, seed: 1)], weeks, seeds: 1);
                Console.WriteLine($"Peak memory: {Process.GetCurrentProcess().PeakWorkingSet64 >> 20} MB");
                break;
            default:
                Array.ForEach(Compared, policy => Play(policy, addOns: true, "plain", weeks, Seeds));
                Array.ForEach(Compared, policy => Play(policy, addOns: false, "plain", weeks, Seeds));
                break;
        }

        return Task.CompletedTask;
    }

    private static List<Scenario> Generate(GeneratorParameters parameters) =>
        [.. Enumerable.Range(1, Weeks).Select(seed => ScenarioGenerator.Generate(parameters, seed))];

    private static void CompareSpeed(string kind, List<Scenario> weeks, List<Scenario> plain, int seeds)
    {
        foreach (var addOns in (bool[])[false, true])
        {
            var measured = Play(Policies.Balanced, addOns, kind, weeks, seeds);
            var control = Play(Policies.Balanced, addOns, "plain", plain, seeds);
            Console.WriteLine($"  p99 is {measured / control:F1} times as long");
        }
    }

    /// <returns>The mean of the runs' p99 updates.</returns>
    private static double Play(string policy, bool addOns, string kind, List<Scenario> weeks, int seeds)
    {
        var asPrinted = new EngineSettings { Policy = policy };
        var settings = PaperStrategies.Names.Contains(policy) ? asPrinted : asPrinted.AsLive();
        List<RunMeasures> runs =
        [
            .. from week in weeks
            from seed in Enumerable.Range(1, seeds)
            select RunMeasures.Of(week, Simulator.Run(week, settings with { Seed = seed }, new() { AddOns = addOns })),
        ];
        var cells = Columns.Select(column =>
            runs.Average(column.Measure).ToString(column.Format, null).PadLeft(column.Heading.Length)
        );
        Console.WriteLine($"{policy,-11}  {(addOns ? "on" : "off"),-7}  {kind,-7}  {string.Join("  ", cells)}");
        return runs.Average(run => run.UpdateP99Milliseconds);
    }
}
