using System.CommandLine;
using Scsp.Admissions;
using Scsp.Admissions.Model;
using Scsp.Admissions.Searching;
using Scsp.Core.Durations;
using Scsp.Core.Model;
using Scsp.Core.Optimisation.Uncertainty;
using Scsp.Core.Time;
using Scsp.History.Logs;
using Scsp.History.Scoring;

namespace Scsp.Benchmarks.Admissions;

/// <summary>Learns from 2006-07 of the MOPTA 2022 log, fills its blocks with 2008's electives, and sees which overrun.</summary>
internal sealed class OverrunBenchmark : IBenchmark
{
    private const int Weeks = 52;
    private const int Turnover = 15;
    private const double Chance = 0.2;

    /// <summary>The timetable gives no length for a block, so several are tried.</summary>
    private static readonly int[] BlockMinutes = [420, 480, 540, 600];

    private static readonly DateOnly FirstMonday = new(2007, 12, 31);

    public string Name => "plan-overrun";

    public string Description => "FOLDER: whether lists of real cases overrun as often as planned, on the MOPTA 2022 data";

    public Task RunAsync(string[] arguments)
    {
        var argument = new Argument<string>("FOLDER");
        var folder = BenchmarkArguments.Parse(this, arguments, [argument]).GetRequiredValue(argument);
        var log = TheatreLog.Read(Path.Combine(folder, "mssadjustssurgerydata.csv"), new()).Cases;
        var blocks = File.ReadLines(Path.Combine(folder, "Blocks.csv")).Skip(1).Select(line => line.Split(';')).ToList();
        var past = log.Where(@case => @case.Date?.Year < 2008).ToList();
        var cases = log.Where(@case => @case is { Date.Year: 2008, IsNonElective: false }).ToDictionary(@case => $"{@case.Line}");
        var estimator = new TestSplit(past, [], TestFrom: null).Train();
        var patients = cases.Values.Select(@case => Describe(@case, estimator.Estimate(@case.Traits)!)).ToList();

        var took = cases.Values.Average(@case => @case.Minutes);
        Console.WriteLine(
            $"Learned from {past.Count:N0} cases, and planned {cases.Count:N0}. They were expected to take "
                + $"{patients.Average(each => each.Duration):F1} minutes, and took {took:F1}."
        );
        Console.WriteLine("| Lists | How many | Stated chance, % | Overran, % | Ran past the end that had a 20% chance, % |");
        var lists = BlockMinutes.SelectMany(minutes => Fill(blocks, minutes, patients, cases)).ToList();
        foreach (var same in lists.GroupBy(list => list.Minutes))
        {
            Print($"Blocks of {same.Key / 60} h", [.. same]);
        }

        Print("All", lists);
        Print("Those with a stated chance of 15-20%", lists.FindAll(list => list.Chance >= 0.15));
        return Task.CompletedTask;
    }

    private static void Print(string name, List<FilledList> lists)
    {
        var stated = lists.Select(list => list.Chance).DefaultIfEmpty().Average();
        double Share(Func<FilledList, bool> test) => 100.0 * lists.Count(test) / lists.Count;
        Console.WriteLine(
            $"| {name} | {lists.Count:N0} | {100 * stated:F1} | {Share(list => list.Took > list.Minutes):F1} "
                + $"| {Share(list => list.Took > list.Needed):F1} |"
        );
    }

    // The log names no surgeon, so each team is one who is always there.
    private static ListedPatient Describe(LoggedCase @case, DurationEstimate estimate) =>
        new()
        {
            Id = new($"{@case.Line}"),
            Specialty = new Specialty(@case.Specialty.ToUpperInvariant()),
            Surgeons = [new SurgeonId(@case.Specialty.ToUpperInvariant())],
            Duration = (int)Math.Round(estimate.Mean),
            Spread = estimate.Sigma,
            Turnover = Turnover,
            ListedDay = @case.Date!.Value.DayNumber - FirstMonday.DayNumber - 366,
        };

    private static IEnumerable<FilledList> Fill(
        List<string[]> blocks,
        int minutes,
        List<ListedPatient> patients,
        Dictionary<string, LoggedCase> cases
    )
    {
        var sessions =
            from week in Enumerable.Range(0, Weeks)
            from block in blocks
            let day = (7 * week) + (int)Enum.Parse<DayOfWeek>(block[2]) - 1
            let start = new Moment(day * 1440)
            select new BookableSession($"{week}/{block[0]}", block[3], day, new(start, start + minutes))
            {
                Surgeons = [new(block[1])],
            };
        var always = Enumerable.Repeat(int.MaxValue / 4, 7 * Weeks).ToList();
        var teams = blocks.Select(block => block[1]).Distinct();
        var problem = new AdmissionProblem
        {
            Today = FirstMonday,
            Days = 7 * Weeks,
            Sessions = [.. sessions],
            Patients = patients,
            Surgeons = [.. teams.Select(team => new SurgeonTime(new(team), team, always) { Alternates = true })],
            OverrunChance = Chance,
        };
        var plan = AdmissionPlanner.Plan(problem, new SearchBudget { MovesPerPatient = 200 });
        var lists = plan.Patients.ToLookup(outcome => outcome.Placement?.Session, outcome => outcome.Patient);
        return from outlook in plan.Sessions
               where outlook.Offered > 0
               let list = lists[outlook.Session.Id]
               let length = list.Aggregate(default(ListLength), (sum, patient) => sum.With(ListLength.Of(patient)))
               let took = list.Sum(patient => cases[patient.Id.Value].Minutes + Turnover)
               select new FilledList(minutes, outlook.OverrunChance, length.Needed(Normal.Exceeded(Chance)), took);
    }

    /// <param name="Needed">The length that it was given a 20% chance of exceeding.</param>
    private sealed record FilledList(int Minutes, double Chance, int Needed, int Took);
}
