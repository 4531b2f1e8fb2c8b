using Scsp.Core.Decisions;
using Scsp.Core.Model;
using Scsp.Service.Cycles;
using Scsp.Worker.Commands;
using Scsp.Worker.Settings;
using Spectre.Console;

namespace Scsp.Worker.Demo;

/// <summary>Tells each disruption and revision on the console.</summary>
internal sealed class DemoNarrator(IAnsiConsole console) : ICycleListener
{
    private HashSet<(FlagKind, CaseId)> _flagged = [];

    public void Introduce(DemoDay day, ScspSettings settings, string address, double speed)
    {
        var scenario = day.Hospital.Scenario;
        var size = $"{scenario.Rooms.Count} theatres and {scenario.Surgeons.Count} surgeons";
        console.MarkupLineInterpolated($"[bold]Scsp demo[/]: {day.Description} with {size}, at {speed} times real speed.");
        console.MarkupLineInterpolated($"  Board        {address}/");
        if (settings.Planning.Enabled)
        {
            console.MarkupLineInterpolated($"  Weeks ahead  {address}/weeks");
        }

        console.MarkupLineInterpolated($"  Report       {address}/report");
        console.MarkupLineInterpolated($"  Jobs         {address}/hangfire");
        console.MarkupLineInterpolated($"  Sandbox EHR  {settings.Contract.Base}");
        console.MarkupLineInterpolated(
            $"  Policy {settings.Engine.Settings.Policy}, mode {settings.Service.Mode}. Ctrl+C stops it."
        );
        console.WriteLine();
    }

    public void Completed(CycleReport report)
    {
        var time = $"{report.View.Snapshot.Hospital.Calendar.Local(report.View.Snapshot.Now):ddd HH:mm}";
        if (report.IsNews)
        {
            foreach (var line in report.Outcome.Headlines().Select(ReportPrinter.Describe))
            {
                console.MarkupLineInterpolated($"[grey]{time}[/]  [yellow]{line}[/]");
            }

            foreach (var change in report.Outcome.Changes)
            {
                console.MarkupLineInterpolated($"[grey]{time}[/]    {change.Case}  {change.Reason}");
            }
        }

        if (report is { IsNews: true, Options.Count: > 0 })
        {
            console.MarkupLineInterpolated($"[grey]{time}[/]    [blue]Not written yet: accept or reject it on the board.[/]");
        }

        foreach (var flag in report.Outcome.Flags.Where(flag => !_flagged.Contains((flag.Kind, flag.Case))))
        {
            console.MarkupLineInterpolated($"[grey]{time}[/]    [red]{flag.Case}  Needs a person: {flag.Reason}[/]");
        }

        _flagged = [.. report.Outcome.Flags.Select(flag => (flag.Kind, flag.Case))];
    }

    public void Conclude(Measures measures)
    {
        console.WriteLine();
        var overtime = $"{measures.OvertimeMinutes / 60.0:0.0} h of overtime";
        var wait = $"{measures.MeanWaitMinutes / 60:0.0} h on average";
        console.MarkupLineInterpolated(
            $"[bold]The scenario is over.[/] {measures.PatientsTreated} patients were treated, with {overtime}."
        );
        console.MarkupLineInterpolated($"Non-electives waited {wait}, and {measures.MissedDeadlines} missed a deadline.");
        console.WriteLine("The service is still up; Ctrl+C stops it.");
    }
}
