using System.Diagnostics;
using System.Globalization;
using Scsp.Core.Decisions;
using Scsp.Core.Disruptions;
using Scsp.Core.Model;
using Scsp.Core.Optimisation;
using Scsp.Core.Optimisation.Costs;
using Scsp.Core.Optimisation.Searching;
using Scsp.Core.Rules;
using Scsp.Simulation.Generation;
using Scsp.Simulation.Playing;

namespace Scsp.Benchmarks.Optimisation;

/// <summary>
/// Both solvers start from the simple repair, may move every case that is not held, and are priced by the same code.
/// </summary>
internal sealed class CpSatBenchmark : IBenchmark
{
    private const int Count = 30;

    private static readonly SearchRules SearchRules = new(Weights.Balanced, []);

    public string Name => "cp-sat";

    public string Description =>
        $"[FACTOR]: the optimiser's cost on {Count} mid-day snapshots, against CP-SAT's with 100 (or FACTOR) times the time";

    public Task RunAsync(string[] arguments)
    {
        var factor = arguments is [var given] ? double.Parse(given, CultureInfo.InvariantCulture) : 100;
        var snapshots = Snapshots();
        snapshots.ForEach(snapshot => Search(snapshot));
        Console.WriteLine("Cases     Repair  Optimiser      ms     CP-SAT       s  Gap %");
        var rows = snapshots.ConvertAll(snapshot => Compare(snapshot, factor));
        Console.WriteLine(
            $"Total cost: repair {rows.Sum(row => row.Repair):F1}, optimiser {rows.Sum(row => row.Ours):F1}, "
                + $"CP-SAT {rows.Sum(row => row.Theirs):F1}. "
                + $"Gap: mean {rows.Average(row => row.Gap):F2}%, worst {rows.Max(row => row.Gap):F2}%. "
                + $"Better on {rows.Count(row => row.Gap < -0.01)}, worse on {rows.Count(row => row.Gap > 0.01)}; "
                + $"{rows.Count(row => row.IsOptimal)} proved optimal (*)."
        );
        return Task.CompletedTask;
    }

    private static (double Repair, double Ours, double Theirs, double Gap, bool IsOptimal) Compare(
        Snapshot snapshot,
        double factor
    )
    {
        var began = Stopwatch.GetTimestamp();
        var plan = Search(snapshot);
        var took = Stopwatch.GetElapsedTime(began);
        var solved = new CostModel(Repaired(snapshot)).Solve(factor * took.TotalSeconds);
        var (repair, ours) = (new Timetable(Repaired(snapshot)).Breakdown().Total, CostOf(snapshot, plan));
        var theirs = solved is { } found ? CostOf(snapshot, found.Plan) : repair;
        if (solved is { IsOptimal: true, Cost: var claimed } && Math.Abs(claimed - theirs) > 0.05)
        {
            throw new InvalidOperationException($"The model prices its plan at {claimed}, and the optimiser at {theirs}.");
        }

        theirs = Math.Min(theirs, repair);
        var (gap, isOptimal) = (100 * (ours - theirs) / Math.Max(1, theirs), solved?.IsOptimal == true);
        Console.WriteLine(
            $"{snapshot.Cases.Count,5}  {repair,9:F1}  {ours,9:F1}  {took.TotalMilliseconds,6:F1}  "
                + $"{theirs,9:F1}{(isOptimal ? '*' : ' ')} {factor * took.TotalSeconds,6:F1}  {gap,5:F1}"
        );
        return (repair, ours, theirs, gap, isOptimal);
    }

    private static Problem Repaired(Snapshot snapshot) =>
        new(snapshot, SearchRules, new([.. OptimisingPolicy.SimpleRepair(snapshot).Bookings]), []);

    private static Plan Search(Snapshot snapshot)
    {
        var table = new Timetable(Repaired(snapshot));
        var everything = Scope.Of(table.Problem, [.. snapshot.Hospital.Theatres.Select(theatre => theatre.Id)]);
        new Search(table, everything, new EngineSettings().SearchEffort, seed: 1).Run(() => false);
        return table.ToPlan();
    }

    private static double CostOf(Snapshot snapshot, Plan plan) =>
        RuleChecker.Check(snapshot, plan) is [var broken, ..]
            ? throw new InvalidOperationException($"A plan breaks rule {broken.Rule}: {broken.Reason}")
            : new Timetable(new Problem(snapshot, SearchRules, plan, [])).Breakdown().Total;

    // Each weekday's first arrival of a non-elective after 11:00. Every other week was run by UP4, whose lists leave
    // more to gain.
    private static List<Snapshot> Snapshots()
    {
        List<Snapshot> taken = [];
        for (var week = 1; taken.Count < Count; week++)
        {
            HashSet<DateOnly> days = [];
            void Observe(Snapshot snapshot, EngineMemory memory, Decision decision)
            {
                var day = snapshot.Hospital.Calendar.DayOf(snapshot.Now);
                if (
                    snapshot.Now - day.Open.Start is >= 180 and < 360
                    && snapshot.Cases.Count(@case => @case.Kind == CaseKind.Elective) >= 10
                    && decision.Responses.Any(response => response.Disruption.Kind == DisruptionKind.NonElectiveArrival)
                    && days.Add(day.Date)
                )
                {
                    taken.Add(
                        snapshot with
                        {
                            Cases = [.. snapshot.Cases.Select(@case => @case with { Spread = 0 })],
                            Surgeries =
                            [
                                .. snapshot.Surgeries.Select(surgery => surgery with { Case = surgery.Case with { Spread = 0 } }),
                            ],
                        }
                    );
                }
            }

            var settings = new EngineSettings { Policy = week % 2 == 0 ? "UP4" : Policies.Balanced };
            Simulator.Run(
                ScenarioGenerator.Generate(new GeneratorParameters(), week),
                settings,
                new() { AddOns = false, Observer = Observe }
            );
        }

        return taken[..Count];
    }
}
