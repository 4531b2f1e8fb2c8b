using System.CommandLine;
using System.Text.Json;
using Scsp.Admissions;
using Scsp.Admissions.Model;
using Scsp.Core.Model;
using Scsp.Simulation.Comparing;

namespace Scsp.Benchmarks.Admissions;

internal sealed class ClosedLoopBenchmark : IBenchmark
{
    private static readonly (string Name, Func<LoopOutcome, double> Of)[] Measures =
    [
        ("Patient-days overdue", outcome => outcome.DaysOverdue),
        ("Those of cases too long for any session", outcome => outcome.DaysOverdueTooLong),
        ("Hours of elective surgery", outcome => outcome.SurgeryHours),
        ("Overtime, h", outcome => outcome.OvertimeHours),
        ("Peak of beds", outcome => outcome.PeakBeds),
        ("Treated in turn, %", outcome => outcome.InTurn),
        ("Longest wait, days", outcome => outcome.LongestWait),
        ("Patients treated", outcome => outcome.Treated),
    ];

    public string Name => "plan-loop";

    public string Description =>
        "[--seeds N] [--first-seed N] [--weeks N] [--moves N] [--policy NAME] [--weights JSON]: the planner against a clerk";

    public Task RunAsync(string[] arguments)
    {
        var seeds = new Option<int>("--seeds") { DefaultValueFactory = _ => 3 };
        var first = new Option<int>("--first-seed") { DefaultValueFactory = _ => 1 };
        var weeks = new Option<int>("--weeks") { DefaultValueFactory = _ => 26 };
        var moves = new Option<int>("--moves") { DefaultValueFactory = _ => new SearchBudget().MovesPerPatient };
        var policy = new Option<string>("--policy") { DefaultValueFactory = _ => "balanced" };
        var weights = new Option<string>("--weights") { DefaultValueFactory = _ => "{}" };
        var parsed = BenchmarkArguments.Parse(this, arguments, [], seeds, first, weeks, moves, policy, weights);
        var aims = JsonSerializer.Deserialize<AdmissionAims>(parsed.GetValue(weights)!)!;
        var budget = new SearchBudget { MovesPerPatient = parsed.GetValue(moves) };

        (LoopOutcome Clerk, LoopOutcome Planner) Compare(int seed)
        {
            var hospital = new SyntheticHospital(seed, scale: 1, (7 * parsed.GetValue(weeks)) + ClosedLoop.DaysSeen);
            ClosedLoop Loop() => new(hospital, seed, parsed.GetValue(policy)!);
            var clerk = Loop().Run(parsed.GetValue(weeks), CarefulClerk.Book);
            var planner = Loop().Run(parsed.GetValue(weeks), problem => Offers(problem with { Aims = aims }, budget));
            Console.Error.WriteLine($"Seed {seed}\n  clerk    {clerk}\n  planner  {planner}");
            return (clerk, planner);
        }

        var all = ParallelEnumerable.Range(parsed.GetValue(first), parsed.GetValue(seeds));
        Print([.. all.AsOrdered().Select(Compare)]);
        return Task.CompletedTask;
    }

    private static IEnumerable<(CaseId, string)> Offers(AdmissionProblem problem, SearchBudget budget) =>
        from outcome in AdmissionPlanner.Plan(problem, budget).Patients
        where outcome.Verdict == Verdict.Offered
        select (outcome.Patient.Id, outcome.Placement!.Session!);

    private static void Print(List<(LoopOutcome Clerk, LoopOutcome Planner)> runs)
    {
        Console.WriteLine("| Measure | Clerk | Planner | Change, %, with its 95% interval |");
        foreach (var (name, of) in Measures)
        {
            var change = new Sample(runs.ConvertAll(run => 100 * ((of(run.Planner) / of(run.Clerk)) - 1)));
            var means = $"{runs.Average(run => of(run.Clerk)):N0} | {runs.Average(run => of(run.Planner)):N0}";
            Console.WriteLine($"| {name} | {means} | {change.Mean:+0.0;-0.0;0.0}{change.Margin: ± 0.0} |");
        }
    }
}
