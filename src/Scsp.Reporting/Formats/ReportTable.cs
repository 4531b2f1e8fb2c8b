using Scsp.Reporting.Measures;
using static Scsp.Reporting.Formats.Amounts;

namespace Scsp.Reporting.Formats;

/// <param name="Bar">A share that a page draws beside the text.</param>
internal sealed record ReportCell(string Text, double? Bar = null);

/// <summary>One of a report's tables in words, the same on a page and at a terminal.</summary>
internal sealed record ReportTable(string Title, IReadOnlyList<string> Headings, IReadOnlyList<IReadOnlyList<ReportCell>> Rows)
{
    private static readonly Field[] OfWork =
    [
        new("Cases", figures => new($"{figures.Cases:N0}")),
        new("Lists", figures => new(figures.Lists > 0 ? $"{figures.Lists:N0}" : Unknown)),
        new("Utilisation", figures => Bar(figures.CappedUtilisation)),
        new("First on time", figures => Share(figures.FirstCasesOnTime)),
        new("Late starts", figures => Share(figures.LateStarts?.Lists)),
        new("Early finishes", figures => Share(figures.EarlyFinishes?.Lists)),
        new("Overruns", figures => Share(figures.Overruns?.Lists)),
        new("Turnover", figures => new(Minutes(figures.Turnover?.Median))),
        new("Cancelled", figures => Share(figures.CancelledOnTheDay)),
        new("Emergencies", figures => new(figures.Emergencies > 0 ? $"{figures.Emergencies:N0}" : Unknown)),
        new("Length wrong", figures => Share(figures.Lengths?.Wrong)),
        new("As first booked", figures => Share(figures.NeverMoved)),
        new("Advice taken", figures => Share(figures.AdviceTaken)),
    ];

    private static readonly Field[] OfEmergencies =
    [
        new("Cases", figures => new($"{figures.Emergencies:N0}")),
        new("In time", figures => Bar(figures.EmergenciesInTime?.Share)),
        new("Median wait", figures => new(Time(figures.EmergencyWait?.Median))),
        new("9 in 10 within", figures => new(Time(figures.EmergencyWait?.Percentile90))),
        new("Longest", figures => new(Time(figures.EmergencyWait?.Longest))),
    ];

    private static readonly Field[] OfLengths =
    [
        new("Cases", figures => new($"{figures.Lengths!.Cases:N0}")),
        new("Wrong", figures => Bar(figures.Lengths!.Wrong.Share)),
        new("Ran long", figures => new($"{figures.Lengths!.RanLong:N0}")),
        new("Ran short", figures => new($"{figures.Lengths!.RanShort:N0}")),
        new("Mean booked", figures => new(Minutes(figures.Lengths!.MeanBooked))),
        new("Mean actual", figures => new(Minutes(figures.Lengths!.MeanActual))),
    ];

    public static ReportTable Breakdown(ReportSection section) => Of($"By {section.By}", section, OfWork);

    public static ReportTable Emergencies(TheatreReport report) =>
        Of("Emergencies by priority", report.Priorities, OfEmergencies);

    public static ReportTable Procedures(TheatreReport report) =>
        Of("Procedures whose booked length is most often wrong", report.Procedures, OfLengths);

    public static ReportTable Cancellations(TheatreReport report)
    {
        double all = report.Reasons.Sum(row => row.Count);
        var rows = report.Reasons.Select(ReportCell[] (row) => [new(row.Reason), new($"{row.Count:N0}"), Bar(row.Count / all)]);
        return new("Cancellations on the day", ["Reason", "Cases", "Share"], [.. rows]);
    }

    // A column that is empty all the way down is left out.
    private static ReportTable Of(string title, ReportSection section, Field[] fields)
    {
        var shown = Array.FindAll(fields, field => section.Rows.Any(row => field.Cell(row.Figures).Text != Unknown));
        var rows = section.Rows.Select(ReportCell[] (row) => [new(row.Name), .. shown.Select(field => field.Cell(row.Figures))]);
        var first = char.ToUpperInvariant(section.By[0]) + section.By[1..];
        return new(title, [first, .. shown.Select(field => field.Heading)], [.. rows]);
    }

    private static ReportCell Share(Proportion? part) => new(Percent(part?.Share));

    private static ReportCell Bar(double? share) => new(Percent(share), share);

    private sealed record Field(string Heading, Func<TheatreFigures, ReportCell> Cell);
}
