using Scsp.History.Replays;
using Scsp.Reporting.Formats;
using Scsp.Worker.Experiments;

namespace Scsp.Worker.History;

/// <summary>A replay's runs side by side, for a terminal or as JSON.</summary>
internal sealed record ReplayResults(Replay Replay, IReadOnlyList<ReplayRun> Policies)
{
    public IReadOnlyList<ReplayRun> Runs => [Replay.Logged, Replay.Control, .. Policies];

    public string Scope =>
        $"{Amounts.Count(Replay.Hospital.Cases.Count, "case")} on {Amounts.Count(Replay.Dates.Count, "day")}, "
        + Amounts.Dates(Replay.Dates[0], Replay.Dates[^1]);

    public static string Cell(ReplayRun run, ReplayMeasure measure) =>
        run.Shows(measure) ? measure.Format(run.Total(measure)) : Amounts.Unknown;

    /// <summary>What a policy costs patients, which is said even when it is nothing.</summary>
    public static string DelayAdded(ReplayRun policy)
    {
        var electives = Amounts.Time(60 * policy.Total(ReplayMeasure.ElectiveDelay));
        var emergencies = policy.LongestEmergencyDelay == 0
            ? "none to emergencies"
            : $"{Amounts.Time(60 * policy.Total(ReplayMeasure.EmergencyDelay))} to emergencies "
                + $"(at most {Amounts.Time(policy.LongestEmergencyDelay)} to one)";
        var untreated = (int)policy.Total(ReplayMeasure.Untreated);
        var lost = untreated > 0 ? $"; {Amounts.Count(untreated, "case")} left untreated" : "";
        return $"{electives} in all to electives, and {emergencies}{lost}";
    }

    public Saving SavingOf(ReplayRun policy, ReplayMeasure measure) => Saving.Of(policy, Replay.Control, measure);

    public object Figures() =>
        new
        {
            Days = Replay.Dates.Count,
            First = Replay.Dates[0],
            Last = Replay.Dates[^1],
            Replayed = Replay.Hospital.Cases.Count,
            Results = Runs.ToDictionary(run => run.Name, Totals),
            Savings = Policies.ToDictionary(run => run.Name, Savings),
            Replay.Assumptions,
        };

    public void Print(TextWriter output)
    {
        var rows = Replay.Measures.Select(string[] (measure) => [measure.Heading, .. Runs.Select(run => Cell(run, measure))]);
        output.WriteLine($"Replayed  {Scope}\n");
        output.WriteLine(TextTable.Of([["", .. Runs.Select(run => run.Name)], .. rows]));
        output.WriteLine($"\nAgainst '{ReplayRun.Control}', the same lists with no rescheduling");
        foreach (var policy in Policies)
        {
            output.WriteLine($"{policy.Name}: {policy.Title}");
            output.WriteLine($"  Overtime         {SavingOf(policy, ReplayMeasure.Overtime)}");
            output.WriteLine($"  Electives' wait  {SavingOf(policy, ReplayMeasure.PatientWait)}");
            output.WriteLine($"  Delay added      {DelayAdded(policy)}");
        }

        output.WriteLine($"\nAssumptions\n- {string.Join("\n- ", Replay.Assumptions)}");
    }

    // Adding zero turns a negative zero into the plain one.
    private static double? Rounded(double? value) => value is { } known ? Math.Round(known, 2) + 0.0 : null;

    private static object Shown(Saving saving) =>
        new
        {
            Saved = Rounded(saving.Total),
            Low = Rounded(saving.Low),
            High = Rounded(saving.High),
            saving.Verdict,
        };

    private Dictionary<string, double?> Totals(ReplayRun run) =>
        Replay.Measures.Where(run.Shows).ToDictionary(measure => measure.Key, measure => Rounded(run.Total(measure)));

    private Dictionary<string, object> Savings(ReplayRun policy) =>
        Replay.Compared.ToDictionary(measure => measure.Key, measure => Shown(SavingOf(policy, measure)));
}
