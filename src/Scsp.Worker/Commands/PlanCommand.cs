using System.CommandLine;
using System.Text.Json;
using System.Text.Json.Serialization;
using Microsoft.EntityFrameworkCore;
using Scsp.Admissions;
using Scsp.Core;
using Scsp.Core.Time;
using Scsp.Fhir;
using Scsp.Service.Admissions;
using Scsp.Service.Cycles;
using Scsp.Storage;
using Scsp.Worker.Settings;

namespace Scsp.Worker.Commands;

/// <summary>Prints a plan of the weeks ahead from the waiting list. It writes nothing, to the EHR or the database.</summary>
internal static class PlanCommand
{
    private static readonly JsonSerializerOptions Json = new(JsonSerializerDefaults.Web)
    {
        WriteIndented = true,
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.CamelCase) },
    };

    public static Command Create()
    {
        var now = SyncCommand.NowOption();
        var json = new Option<bool>("--json") { Description = "Print the whole plan as JSON." };
        var all = new Option<bool>("--all") { Description = "Print every line of each list, and not only the first 20." };
        var command = new Command(
            "plan",
            "Propose which waiting patient goes in which session of the weeks ahead. Writes nothing."
        )
        {
            now,
            json,
            all,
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
                    new PlanPrinter(Console.Out, parsed.GetValue(all)).Print(report);
                }
            }
        );
        return command;
    }

    /// <exception cref="ScspException">A setting is wrong, or the EHR or the database cannot be used.</exception>
    public static async Task<PlanReport> RunAsync(ScspSettings settings, Moment now, CancellationToken cancellation)
    {
        var planning = settings.Planning;
        using var ehr = new Ehr(settings.Contract, TimeProvider.System, writes: false);
        var state = new CycleState(ehr, new StateStore(settings.Database));
        if (await HasServedAsync(settings, cancellation))
        {
            // For the durations that the service has learned, and its notes on bookings.
            await state.LoadAsync(cancellation);
        }

        var calendar = settings.Contract.Calendar;
        await ehr.ReconcileAsync([], now, trustDeletions: true, cancellation);
        await AheadReader.ReadAsync(ehr, new PlanningDays(calendar, now, planning.Weeks).Ahead, cancellation);
        var ahead = new RecordAhead(ehr.Mirror.Facts, ehr.Look(state.Notes, now), state.Notes, ehr.Learning, planning.Weeks);
        var problem = AdmissionProblemBuilder.Build(ahead, planning);
        return PlanReport.Of(problem, AdmissionPlanner.Plan(problem, planning.Budget(), cancellation), calendar);
    }

    // Opening a SQLite file that is not there would create it.
    private static async Task<bool> HasServedAsync(ScspSettings settings, CancellationToken cancellation)
    {
        var exists = settings.Database.IsPostgres || File.Exists(Path.Combine(settings.Storage.Directory, "scsp.db"));
        return exists && (await settings.Database.UseAsync(each => each.Database.GetAppliedMigrationsAsync(cancellation))).Any();
    }
}
