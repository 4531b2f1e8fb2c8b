using System.CommandLine;
using System.Text.Json;
using Scsp.Core;
using Scsp.Core.Decisions;
using Scsp.Core.Time;
using Scsp.Fhir;
using Scsp.Fhir.Writing;
using Scsp.Records.Describing;
using Scsp.Records.Reading;
using Scsp.Service;
using Scsp.Service.Cycles;
using Scsp.Web.Access;
using Scsp.Worker.Settings;

namespace Scsp.Worker.Commands;

/// <summary>
/// Tries everything that a cycle needs and says what it understood. It writes nothing, to the EHR or the database.
/// </summary>
internal static class CheckCommand
{
    private static readonly JsonSerializerOptions Json = new(JsonSerializerDefaults.Web) { WriteIndented = true };

    public static Command Create()
    {
        var now = SyncCommand.NowOption();
        var json = new Option<bool>("--json") { Description = "Print the report as JSON." };
        var command = new Command(
            "check",
            "Test the settings and the connection, and say how the record is understood. Writes nothing."
        )
        {
            now,
            json,
        }.WithSettings();
        command.SetAction(
            async (parsed, cancellation) =>
            {
                var settings = new ScspSettings(SettingSources.Read(parsed));
                var moment = Moment.Floor(parsed.GetValue(now) ?? TimeProvider.System.GetUtcNow());
                var report = await RunAsync(settings, moment, cancellation);
                if (parsed.GetValue(json))
                {
                    Console.WriteLine(JsonSerializer.Serialize(report, Json));
                }
                else
                {
                    new CheckPrinter(Console.Out).Print(report);
                }

                if (report.Faults.Count > 0)
                {
                    throw new ScspException(string.Join(' ', report.Faults));
                }
            }
        );
        return command;
    }

    /// <exception cref="ScspException">The EHR or the database cannot be used.</exception>
    private static async Task<CheckReport> RunAsync(ScspSettings settings, Moment now, CancellationToken cancellation)
    {
        RequestGuard.CheckListening(settings.Configuration, settings.Access);
        using var ehr = new Ehr(settings.Contract, TimeProvider.System, writes: settings.Service.Mode != Mode.Advise);
        var server = await ServerCheck.RunAsync(settings.Database, ehr, now, cancellation);

        // As in a cycle, confirming a decision may bring news, such as that a patient who would be called has died.
        var notes = BookingNotes.Empty();
        HospitalView view;
        Decision decision;
        var attempts = 0;
        do
        {
            view = ehr.Look(notes, now);
            decision = settings.Engine.Decide(view.Snapshot, EngineMemory.None, force: true);
        } while (!await ehr.ConfirmAsync(decision, view.Snapshot, cancellation) && ++attempts < Cycle.MaxAttempts);

        var revision = Revision.Of(decision, view, settings.Contract, notes, hold: null, approver: null);
        return CheckReport.Of(settings, server, view, new RecordDescriber(view, ehr.Mirror.Facts, notes).Describe(), revision);
    }
}
