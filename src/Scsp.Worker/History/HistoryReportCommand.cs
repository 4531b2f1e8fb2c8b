using System.CommandLine;
using Scsp.Core;
using Scsp.History.Calibration;
using Scsp.Reporting.Formats;
using Scsp.Reporting.Measures;
using Scsp.Reporting.Pages;
using Scsp.Worker.Experiments;

namespace Scsp.Worker.History;

internal sealed class HistoryReportCommand
{
    private const int MostRowsPrinted = 40;

    private readonly LogInput _input = new();
    private readonly FilterOptions _filter = new();
    private readonly HoursOptions _hours = new();
    private readonly Option<bool> _json = ReadingSummary.JsonOption();
    private readonly Option<string> _html = Flags.File("--html", "Also write a page, with charts and a view of each day");
    private readonly Option<string> _csv = Flags.File("--csv", "Also write every figure as a table");
    private readonly Option<int?> _grace = Flags.Number<int>(
        "--grace",
        "The minutes by which a start or finish may miss its time and be on time",
        TheatreReport.DefaultGraceMinutes,
        0,
        TheatreReport.MostGraceMinutes
    );

    public Command Create()
    {
        var command = _input.Command(
            "report",
            "Measure a log's utilisation, punctuality, turnover, cancellations and emergencies. Stores nothing.",
            [.. _filter.All, _hours.Opens, _hours.Closes, _grace, _html, _csv, _json]
        );
        command.SetAction(Run);
        return command;
    }

    private static void Print(TheatreReport report, IEnumerable<string> notes)
    {
        Console.WriteLine($"Reported  {ReportPage.Scope(report)}\n");
        foreach (var (title, value, detail) in Headline.Of(report))
        {
            Console.WriteLine($"{title,-22}{value,7}  {detail}");
        }

        ReportSection[] breakdowns = [report.Sites, report.Theatres, report.Specialties, report.Surgeons];
        ReportTable[] tables =
        [
            .. breakdowns.Select(ReportTable.Breakdown),
            ReportTable.Emergencies(report),
            ReportTable.Cancellations(report),
            ReportTable.Procedures(report),
        ];
        foreach (var table in tables.Where(table => table.Rows.Count > 0))
        {
            var rows = table
                .Rows.Take(MostRowsPrinted)
                .Select(row => row.Select(cell => cell.Text.ReplaceLineEndings(" ")).ToList());
            var more =
                table.Rows.Count > MostRowsPrinted
                    ? $"\nand {table.Rows.Count - MostRowsPrinted:N0} more, which --csv lists"
                    : "";
            Console.WriteLine($"\n{table.Title}\n{TextTable.Of([table.Headings, .. rows])}{more}");
        }

        Console.WriteLine($"\nAssumptions\n- {string.Join("\n- ", notes)}");
    }

    private void Run(ParseResult parsed)
    {
        var path = _input.Path(parsed);
        var page = OutputFile.At(parsed.GetValue(_html), path);
        var table = OutputFile.At(parsed.GetValue(_csv), path);
        if (page is not null && parsed.GetValue(_html) == parsed.GetValue(_csv))
        {
            throw new ScspException($"--html and --csv both name {parsed.GetValue(_csv)}. Name two files.");
        }

        var log = _input.Read(parsed);
        var sessions = PlannedSessions.Of(log, parsed.GetValue(_hours.Opens), parsed.GetValue(_hours.Closes));
        var activity = LogActivity.Of(log, sessions);
        var filter = _filter.Read(parsed, activity.Cases);
        var report = new TheatreReport(activity, filter, parsed.GetValue(_grace)!.Value, log.ShowsCancellations);
        var reading = new ReadingSummary(log);
        string[] assumptions = [sessions.Basis, .. LogActivity.Gaps(log)];

        var frame = new PageFrame(Path.GetFileName(path))
        {
            Controls = $"<p>{sessions.Basis}</p>",
            Notes = [.. LogActivity.Gaps(log), .. reading.Caveats()],
        };
        page?.Write(ReportPage.Of(report, frame));

        // Without the mark, Excel reads UTF-8 as a Windows code page.
        table?.Write($"\ufeff{ReportCsv.Of(report)}");
        if (parsed.GetValue(_json))
        {
            Console.WriteLine(reading.Json(new { Report = ReportJson.Of(report), Assumptions = assumptions }));
            return;
        }

        reading.Print(Console.Out);
        Print(report, assumptions);
    }
}
