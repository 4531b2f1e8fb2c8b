using System.CommandLine;
using System.Diagnostics;
using Scsp.Admissions;
using Scsp.Admissions.Model;
using Scsp.Core;

namespace Scsp.Benchmarks.Admissions;

internal sealed class IhtcBenchmark : IBenchmark
{
    /// <summary>About what one core tries in a second. On a slower one the time limit hurries the search.</summary>
    private const int MovesPerSecond = 2_600_000;

    public string Name => "ihtc";

    public string Description =>
        "INSTANCE --seconds N --out PLAN [--searches N] [--seed N] [--uncapped] [--cp-sat CPU_SECONDS]: "
        + "plans the theatre part of an IHTC 2024 instance";

    public Task RunAsync(string[] arguments)
    {
        var instance = new Argument<string>("INSTANCE");
        var output = new Option<string?>("--out");
        var seconds = new Option<double>("--seconds") { DefaultValueFactory = _ => 10 };
        var searches = new Option<int>("--searches") { DefaultValueFactory = _ => 2 };
        var seed = new Option<long>("--seed") { DefaultValueFactory = _ => 1 };
        var uncapped = new Option<bool>("--uncapped");
        var rival = new Option<double?>("--cp-sat");
        var parsed = BenchmarkArguments.Parse(this, arguments, [instance], output, seconds, searches, seed, uncapped, rival);
        if (parsed.GetValue(seconds) is not (> 0 and <= 3600) || parsed.GetValue(searches) is < 1 or > 64)
        {
            throw new ScspException("Give --seconds above 0 and up to 3600, and --searches from 1 to 64.");
        }

        var problem = IhtcInstance.Read(parsed.GetRequiredValue(instance));
        var budget = new SearchBudget
        {
            Seed = parsed.GetValue(seed),
            Searches = parsed.GetValue(searches),
            MovesPerPatient = (int)(parsed.GetValue(seconds) * MovesPerSecond / Math.Max(1, problem.Patients.Count)),
            TimeLimit = parsed.GetValue(uncapped) ? null : TimeSpan.FromSeconds(parsed.GetValue(seconds)),
        };
        var plan = Measure(problem, budget);
        if (parsed.GetValue(output) is { } path)
        {
            IhtcInstance.Write(problem, plan, path);
        }

        if (parsed.GetValue(rival) is { } limit)
        {
            Console.WriteLine(new AdmissionCpSat(problem).Solve(limit));
        }

        return Task.CompletedTask;
    }

    private static AdmissionPlan Measure(AdmissionProblem problem, SearchBudget budget)
    {
        var clock = Stopwatch.StartNew();
        var plan = AdmissionPlanner.Plan(problem, budget);
        Console.WriteLine(
            $"cost {IhtcInstance.CostOf(problem, plan)}, mandatory patients left out {IhtcInstance.MandatoryLeftOut(plan)}, "
                + $"{clock.Elapsed.TotalSeconds:F1} s, {Environment.CpuUsage.TotalTime.TotalSeconds:F1} s of CPU"
                + (plan.WasHurried ? ", hurried by the time limit" : "")
        );
        return plan;
    }
}
