using Scsp.Reporting.Measures;

namespace Scsp.Reporting.Formats;

/// <summary>One figure as JSON and CSV give it. Shares run from 0 to 1.</summary>
internal sealed record ReportField(string Key, Func<TheatreFigures, double?> Exact)
{
    public static IReadOnlyList<ReportField> All { get; } =
    [
        new("cases", figures => figures.Cases),
        new("lists", figures => figures.Lists),
        new("plannedMinutes", figures => figures.Lists > 0 ? figures.MinutesPlanned : null),
        new("usedMinutes", figures => figures.Lists > 0 ? figures.MinutesUsed : null),
        new("cappedUtilisation", figures => figures.CappedUtilisation),
        .. Misses("lateStart", figures => figures.LateStarts),
        .. Misses("earlyFinish", figures => figures.EarlyFinishes),
        .. Misses("overrun", figures => figures.Overruns),
        .. Counted("firstCasesOnTime", figures => figures.FirstCasesOnTime),
        .. Spread("turnover", figures => figures.Turnover),
        .. Counted("cancelledOnTheDay", figures => figures.CancelledOnTheDay),
        new("emergencies", figures => figures.Emergencies),
        .. Counted("emergenciesInTime", figures => figures.EmergenciesInTime),
        .. Spread("emergencyWait", figures => figures.EmergencyWait),
        new("bookedMeanMinutes", figures => figures.Lengths?.MeanBooked),
        new("actualMeanMinutes", figures => figures.Lengths?.MeanActual),
        new("lengthErrorMeanMinutes", figures => figures.Lengths?.MeanError),
        .. Counted("wrongLengths", figures => figures.Lengths?.Wrong),
        new("ranLong", figures => figures.Lengths?.RanLong),
        new("ranShort", figures => figures.Lengths?.RanShort),
        .. Counted("neverMoved", figures => figures.NeverMoved),
        new("retimings", figures => figures.Changes?.Retimings),
        new("reassignments", figures => figures.Changes?.Reassignments),
        .. Counted("adviceTaken", figures => figures.AdviceTaken),
    ];

    /// <summary>Null if the records cannot show it.</summary>
    public double? Of(TheatreFigures figures) => Exact(figures) is { } value ? Math.Round(value, 4) : null;

    private static ReportField[] Counted(string name, Func<TheatreFigures, Proportion?> part) =>
        [new(name, figures => part(figures)?.Count), new($"{name}Share", figures => part(figures)?.Share)];

    private static ReportField[] Misses(string name, Func<TheatreFigures, SessionMisses?> part) =>
        [.. Counted($"{name}Lists", figures => part(figures)?.Lists), new($"{name}Minutes", figures => part(figures)?.Minutes)];

    private static ReportField[] Spread(string name, Func<TheatreFigures, MinutesSpread?> part) =>
        [
            new($"{name}MeanMinutes", figures => part(figures)?.Mean),
            new($"{name}MedianMinutes", figures => part(figures)?.Median),
            new($"{name}P90Minutes", figures => part(figures)?.Percentile90),
            new($"{name}LongestMinutes", figures => part(figures)?.Longest),
        ];
}
