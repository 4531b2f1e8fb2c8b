using System.Globalization;
using Scsp.Simulation.Scenarios;

namespace Scsp.Simulation.Playing;

internal enum Better
{
    Neither,
    Higher,
    Lower,
}

/// <summary>One figure of <see cref="RunMeasures"/>, with what a table needs in order to show it.</summary>
/// <param name="Key">Its name in JSON and CSV.</param>
/// <param name="Unit">Empty for a count.</param>
internal sealed record Measure(string Key, string Title, string Unit, int Decimals, Better Better, Func<RunMeasures, double> Of)
{
    public static Measure Utilisation { get; } =
        new("utilisationHours", "Utilisation", "h", 1, Better.Higher, run => run.UtilisationHours);

    public static Measure Overtime { get; } = new("overtimeHours", "Overtime", "h", 1, Better.Lower, run => run.OvertimeHours);

    public static Measure Wait { get; } =
        new("nonElectiveWaitHours", "Non-elective wait", "h", 2, Better.Lower, run => run.NonElectiveWaitHours);

    public static Measure Patients { get; } =
        new("patientsTreated", "Patients treated", "", 0, Better.Higher, run => run.PatientsTreated);

    public static IReadOnlyList<Measure> All { get; } =
    [
        Utilisation,
        Overtime,
        Wait,
        new("missedDeadlines", "Missed deadlines", "", 0, Better.Lower, run => run.MissedDeadlines),
        Patients,
        new("addOns", "Add-ons", "", 0, Better.Neither, run => run.AddOns),
        new("reassignments", "Reassignments", "", 0, Better.Lower, run => run.Reassignments),
        new("retimings", "Retimings", "", 0, Better.Lower, run => run.Retimings),
        new("editsPerElective", "Edits per elective", "", 2, Better.Lower, run => run.EditsPerElective),
        new("mostEdits", "Most edits for one", "", 0, Better.Lower, run => run.MostEdits),
        new("smallEdits", "Edits under 10 min", "", 0, Better.Lower, run => run.SmallEdits),
        new("reversalsPerElective", "Reversals each", "", 2, Better.Lower, run => run.ReversalsPerElective),
        new("minutesLaterThanLastPublished", "Later than told", "min", 1, Better.Lower, run => run.MinutesLaterThanLastPublished),
        new("editsPerAddOn", "Edits per add-on", "", 2, Better.Neither, run => run.EditsPerAddOn),
        new("untreated", "Left untreated", "", 0, Better.Neither, run => run.Untreated),
        new("updates", "Updates", "", 0, Better.Neither, run => run.Updates),
        new("updateMeanMilliseconds", "Update mean", "ms", 2, Better.Neither, run => run.UpdateMeanMilliseconds),
        new("updateP99Milliseconds", "Update p99", "ms", 2, Better.Neither, run => run.UpdateP99Milliseconds),
    ];

    /// <summary>Those that mean something only with limits.</summary>
    public static IReadOnlyList<Measure> OfLimits { get; } =
    [
        new("bedWaitHours", "Waiting for a bed", "h", 1, Better.Lower, run => run.BedWaitHours),
        new("outOfOrder", "Out of list order", "", 0, Better.Lower, run => run.OutOfOrder),
        new("handovers", "Handovers", "", 0, Better.Lower, run => run.Handovers),
    ];

    /// <summary>The measures worth showing for some scenarios.</summary>
    public static IReadOnlyList<Measure> For(params IEnumerable<Scenario> scenarios) =>
        scenarios.Any(scenario => scenario.Limits is not null || scenario.AllCases().Any(@case => @case.Place is not null))
            ? [.. All, .. OfLimits]
            : All;

    /// <summary>"Overtime (h)".</summary>
    public string Heading => Unit.Length == 0 ? Title : $"{Title} ({Unit})";

    public bool Prefers(double one, double other) =>
        Better == Better.Higher ? one > other : Better == Better.Lower && one < other;

    /// <param name="isMean">The mean of a count has a decimal place.</param>
    public string Format(double value, bool isMean = true) =>
        value.ToString($"F{Math.Max(Decimals, isMean ? 1 : 0)}", CultureInfo.InvariantCulture);
}
