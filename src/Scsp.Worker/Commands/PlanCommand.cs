using System.CommandLine;
using System.Text.Json;
using System.Text.Json.Serialization;
using Microsoft.EntityFrameworkCore;
using Scsp.Core;
using Scsp.Core.Time;
using Scsp.Fhir;
using Scsp.Records.Reading;
using Scsp.Service.Admissions;
using Scsp.Service.Cycles;
using Scsp.Service.Requests;
using Scsp.Worker.Hosting;
using Scsp.Worker.Settings;

namespace Scsp.Worker.Commands;

/// <summary>Prints a plan of the weeks ahead from the waiting list. It writes nothing unless it is told to.</summary>
internal sealed class PlanCommand
{
    private static readonly JsonSerializerOptions Json = new(JsonSerializerDefaults.Web)
    {
        WriteIndented = true,
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.CamelCase) },
    };

    private readonly Option<DateTimeOffset?> _now = SyncCommand.NowOption();
    private readonly Option<bool> _json = new("--json") { Description = "Print the whole plan as JSON." };
    private readonly Option<bool> _all = new("--all")
    {
        Description = "Print every line of each list, and not only the first 20.",
    };
    private readonly Option<bool> _save = new("--save") { Description = "Store the plan, for the week page to show." };
    private readonly Option<string[]> _accept = new("--accept")
    {
        Description = "Write the offer of this case, or the offers of this session, to the EHR. It may be repeated.",
        HelpName = "ID",
    };

    public Command Create()
    {
        const string Description = "Propose which waiting patient goes in which session. Writes nothing unless told to.";
        var command = new Command("plan", Description) { _now, _json, _all, _save, _accept }.WithSettings();
        command.SetAction(RunAsync);
        return command;
    }

    // Opening a SQLite file that is not there would create it.
    private static async Task<bool> HasServedAsync(ScspSettings settings, CancellationToken cancellation)
    {
        var exists = settings.Database.IsPostgres || File.Exists(Path.Combine(settings.Storage.Directory, "scsp.db"));
        return exists && (await settings.Database.UseAsync(each => each.Database.GetAppliedMigrationsAsync(cancellation))).Any();
    }

    private static List<DateOffer> Chosen(WeekPlan plan, string[] ids)
    {
        static bool IsNamed(DateOffer offer, string id) =>
            id == offer.Session || id == offer.Booking.Case.Value || id == $"{CaseFile.KeyOf(offer.Booking.Case)}";

        if (Array.Find(ids, id => !plan.Offers.Any(offer => IsNamed(offer, id))) is { } unknown)
        {
            throw new ScspException(
                $"--accept '{unknown}' is no case or session with an offer in this plan. Nothing was written."
            );
        }

        return [.. plan.Offers.Where(offer => ids.Any(id => IsNamed(offer, id)))];
    }

    /// <returns>Whether every session's offers were written.</returns>
    private static async Task<bool> AcceptAsync(
        List<DateOffer> offers,
        CycleHost cycle,
        TextWriter output,
        CancellationToken cancellation
    )
    {
        var areAllWritten = true;
        foreach (var (index, session) in offers.GroupBy(offer => offer.Session).Index())
        {
            var pending = new PendingRequest(new OfferDates([.. session]), $"{Environment.UserName}, by command");
            await cycle.RunAsync(new("plan") { Pending = pending, Reconcile = index == 0 }, cancellation);
            output.WriteLine($"{session.Key}: {pending.Answer!.Text}.");
            areAllWritten &= pending.Answer is Done;
        }

        return areAllWritten;
    }

    private async Task<int> RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        var settings = new ScspSettings(SettingSources.Read(parsed));
        var accepted = parsed.GetValue(_accept) ?? [];
        if ((parsed.GetValue(_save) || accepted.Length > 0) && !settings.Planning.Enabled)
        {
            throw new ScspException("--save and --accept need planning to be on. Set Planning:Enabled to true.");
        }

        var clock = parsed.GetValue(_now) is { } instant ? new SetClock(instant) : TimeProvider.System;
        using var ehr = new Ehr(settings.Contract, TimeProvider.System, writes: false);
        var database = await HasServedAsync(settings, cancellation) ? settings.Database : null;
        var now = Moment.Floor(clock.GetUtcNow());
        var plan = await WeekPlanner.ReadAndPlanAsync(ehr, database, settings.Planning, now, cancellation);
        var chosen = Chosen(plan, accepted);
        Print(plan.Report, parsed);
        if (parsed.GetValue(_save))
        {
            // The lock also brings the database up to date, or creates it.
            await using var lease = await settings.Database.LockAsync(cancellation);
            await new WeekPlanStore(settings.Database, settings.Contract).SaveAsync(plan, cancellation);
        }

        if (chosen.Count == 0)
        {
            return 0;
        }

        using var cycle = new CycleHost(settings, clock);
        return await AcceptAsync(chosen, cycle, parsed.GetValue(_json) ? Console.Error : Console.Out, cancellation) ? 0 : 1;
    }

    private void Print(PlanReport report, ParseResult parsed)
    {
        if (parsed.GetValue(_json))
        {
            Console.WriteLine(JsonSerializer.Serialize(report, Json));
        }
        else
        {
            new PlanPrinter(Console.Out, parsed.GetValue(_all)).Print(report);
        }
    }
}
