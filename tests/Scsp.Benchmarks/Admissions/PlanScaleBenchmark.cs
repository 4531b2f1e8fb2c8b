using System.CommandLine;
using System.Diagnostics;
using Scsp.Admissions;

namespace Scsp.Benchmarks.Admissions;

internal sealed class PlanScaleBenchmark : IBenchmark
{
    private const int Days = 42;

    public string Name => "plan-scale";

    public string Description => "[--moves N]: time and memory to plan six weeks at the paper's size, and at ten times that";

    public Task RunAsync(string[] arguments)
    {
        var moves = new Option<int>("--moves") { DefaultValueFactory = _ => new SearchBudget().MovesPerPatient };
        var budget = new SearchBudget { MovesPerPatient = BenchmarkArguments.Parse(this, arguments, [], moves).GetValue(moves) };
        Console.WriteLine("Patients  Sessions  Offered  Seconds  CPU seconds  Peak MB");
        var usual = Measure(scale: 1, budget);
        var large = Measure(scale: 10, budget);
        Console.WriteLine($"Ten times the size takes {large / usual:F1} times the CPU time.");
        return Task.CompletedTask;
    }

    private static TimeSpan Measure(double scale, SearchBudget budget)
    {
        var hospital = new SyntheticHospital(seed: 1, scale, Days);
        var listed = hospital.Patients.Where(patient => patient.Case.At is null);
        var problem = hospital.ProblemOn(today: 0, Days, listed.Select(patient => SyntheticHospital.Describe(patient, 0)), []);
        var before = Environment.CpuUsage.TotalTime;
        var clock = Stopwatch.StartNew();
        var offered = AdmissionPlanner.Plan(problem, budget).Patients.Count(outcome => outcome.Placement is not null);
        var used = Environment.CpuUsage.TotalTime - before;
        using var process = Process.GetCurrentProcess();
        Console.WriteLine(
            $"{problem.Patients.Count,8}  {problem.Sessions.Count,8}  {offered,7}  {clock.Elapsed.TotalSeconds,7:F1}  "
                + $"{used.TotalSeconds,11:F1}  {process.PeakWorkingSet64 >> 20,7}"
        );
        return used;
    }
}
