using System.Globalization;
using Scsp.Core.Decisions;
using Scsp.Core.Optimisation.Costs;
using Scsp.Simulation.Comparing;
using Scsp.Simulation.Generation;
using Scsp.Simulation.Playing;
using Scsp.Simulation.Scenarios;

namespace Scsp.Benchmarks.Optimisation;

/// <summary>
/// A missed deadline is too rare to compare policies by, so each week is also probed: at what share of its moments would a
/// one-hour emergency have found every suitable theatre, or every qualified surgeon, busy for too long?
/// </summary>
internal sealed class BreakInBenchmark : IBenchmark
{
    /// <summary>No weight was tuned on the weeks from this seed on.</summary>
    private const int FirstSeed = 1001;

    private const int ProbeEveryMinutes = 5;
    private const int SetupMinutes = 15;
    private const int CleanupMinutes = 15;
    private const int DeadlineMinutes = 60;

    private static readonly (string Name, Func<Played, double> Of)[] Measures =
    [
        ("Shut out, % of the time", run => 100 * run.ShutOut),
        ("Missed deadlines", run => run.Measures.MissedDeadlines),
        ("Overtime h", run => run.Measures.OvertimeHours),
        ("Add-ons", run => run.Measures.AddOns),
    ];

    public string Name => "break-in";

    public string Description => "[WEEKS]: balanced with and without its break-in moments, on 100 (or WEEKS) generated weeks";

    public Task RunAsync(string[] arguments)
    {
        var count = arguments is [var given] ? int.Parse(given, CultureInfo.InvariantCulture) : 100;
        var with = new EngineSettings().AsLive();
        var without = with with { Weights = new() { [nameof(CostTerm.BreakIn)] = 0 } };
        Console.WriteLine("| Add-ons | Measure | Without | With | Change, with its 95% interval |");
        foreach (var addOns in (bool[])[false, true])
        {
            var pairs = Enumerable
                .Range(FirstSeed, count)
                .Select(seed => ScenarioGenerator.Generate(new GeneratorParameters(), seed))
                .Select(week => (Without: Play(week, without, addOns), With: Play(week, with, addOns)))
                .ToList();
            foreach (var (name, of) in Measures)
            {
                var change = new Sample(pairs.ConvertAll(pair => of(pair.With) - of(pair.Without)));
                var means = $"{pairs.Average(pair => of(pair.Without)):F2} | {pairs.Average(pair => of(pair.With)):F2}";
                var difference = $"{change.Mean:+0.00;-0.00;0.00}{change.Margin: ± 0.00}";
                Console.WriteLine($"| {(addOns ? "on" : "off")} | {name} | {means} | {difference} |");
            }
        }

        return Task.CompletedTask;
    }

    private static Played Play(Scenario week, EngineSettings settings, bool addOns)
    {
        var trace = Simulator.Run(week, settings, new() { AddOns = addOns });
        return new(RunMeasures.Of(week, trace), ShareShutOut(week, trace));
    }

    // Each specialty counts by its share of the cases.
    private static double ShareShutOut(Scenario week, Trace trace)
    {
        var cases = week.AllCases().ToList();
        var teams = cases.GroupBy(@case => @case.Specialty).Select(same => TeamFor(week, [.. same])).ToList();
        var probes = week.Days * Scenario.MinutesPerDay / ProbeEveryMinutes;
        var arrivals = Enumerable.Range(0, probes).Select(probe => probe * ProbeEveryMinutes);
        return arrivals.Average(arrival =>
        {
            var lastSetup = arrival + DeadlineMinutes - SetupMinutes;
            var busy = trace
                .Surgeries.Where(surgery => surgery.Start - SetupMinutes <= arrival && surgery.End + CleanupMinutes > lastSetup)
                .ToList();
            return teams.Where(team => team.IsShut(busy, arrival, lastSetup)).Sum(team => team.Cases) / (double)cases.Count;
        });
    }

    private static Team TeamFor(Scenario week, List<ScenarioCase> cases)
    {
        var qualified = cases.SelectMany(@case => @case.Surgeons).ToHashSet();
        return new(
            cases.Count,
            [.. week.Rooms.Where(room => room.Specialties.Contains(cases[0].Specialty))],
            [.. week.Surgeons.Where(surgeon => qualified.Contains(surgeon.Id))]
        );
    }

    private sealed record Played(RunMeasures Measures, double ShutOut);

    private sealed record Team(int Cases, List<ScenarioRoom> Rooms, List<ScenarioSurgeon> Surgeons)
    {
        public bool IsShut(List<TraceSurgery> busy, int from, int until)
        {
            var onDuty = Surgeons.Where(surgeon => surgeon.Available.Any(shift => shift.From <= until && shift.To > from));
            return onDuty.All(surgeon => busy.Exists(surgery => surgery.Surgeon == surgeon.Id))
                || Rooms.TrueForAll(room => busy.Exists(surgery => surgery.Room == room.Id));
        }
    }
}
