using System.CommandLine;
using Microsoft.EntityFrameworkCore;
using Scsp.Core.Durations;
using Scsp.Service.Cycles;
using Scsp.Storage;
using Scsp.Storage.Database;
using Scsp.Worker.Settings;

namespace Scsp.Worker.History;

internal static class ImportCommand
{
    public static Command Create()
    {
        var input = new LogInput();
        var json = ReadingSummary.JsonOption();
        var replace = new Option<bool>("--replace")
        {
            Description = "First forget all past cases, imported or learned, but those of the last two days",
        };
        var command = input
            .Command(
                "import",
                "Seed the service's duration estimates from a log. It is safe while the service runs.",
                replace,
                json
            )
            .WithSettings();
        command.SetAction(
            async (parsed, cancellation) =>
            {
                var database = ScspSettings.DatabaseIn(SettingSources.Read(parsed));
                var (report, cases) = Read(input, parsed);

                // Reading a large log leaves much behind, and what follows would add its own memory to that.
                GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
                var (history, added) = await StoreAsync(database, cases, parsed.GetValue(replace), cancellation);
                var estimator = new DurationEstimator(history.Cases);
                if (parsed.GetValue(json))
                {
                    Console.WriteLine(
                        report.Json(
                            new
                            {
                                Added = added,
                                Stored = history.Cases.Count,
                                estimator.BeatsBookedWhenSeen,
                                estimator.BeatsBookedWhenNew,
                            }
                        )
                    );
                    return;
                }

                report.Print(Console.Out);
                var orTooOld =
                    history.Cases.Count < CaseHistory.Capacity ? "" : $", or are not among the latest {CaseHistory.Capacity:N0}";
                var left = added == report.Cases ? "" : $"; the rest were there already{orTooOld}";
                Console.WriteLine($"Imported  {added:N0} cases{left}");
                Console.WriteLine($"Stored    {history.Cases.Count:N0} past cases, in {database.Description}");
                Console.WriteLine($"Verdict   {Verdict(estimator)}");
            }
        );
        return command;
    }

    private static (ReadingSummary Report, CaseHistory Cases) Read(LogInput input, ParseResult parsed)
    {
        var log = input.Read(parsed);
        return (new ReadingSummary(log), new CaseHistory(log.Cases.Select(@case => @case.ToPastCase())));
    }

    /// <summary>Adds cases between two cycles. Each worker finds them at its next.</summary>
    private static async Task<(CaseHistory History, int Added)> StoreAsync(
        ScspDatabase database,
        CaseHistory log,
        bool replace,
        CancellationToken cancellation
    )
    {
        await using var lease = await database.LockAsync(cancellation);
        var (generation, packed) = await database.UseAsync(async context =>
            (
                await context.Head.Select(head => head.Generation).SingleAsync(cancellation),
                await context
                    .Documents.Where(row => row.Name == LearningDocuments.History)
                    .Select(row => row.Json)
                    .SingleOrDefaultAsync(cancellation)
            )
        );
        var before = packed is null || replace ? new CaseHistory([]) : CaseHistory.Unpack(packed);
        var after = before.Merge(log.Cases);
        var changed = after.Pack();
        if (changed != packed)
        {
            await new StateStore(database).SaveAsync(
                generation,
                new([], [], new Dictionary<string, string> { [LearningDocuments.History] = changed }),
                cancellation
            );
        }

        var had = before.Cases.CountBy(past => past).ToDictionary();
        return (after, after.Cases.CountBy(past => past).Sum(same => Math.Max(0, same.Value - had.GetValueOrDefault(same.Key))));
    }

    private static string Verdict(DurationEstimator estimator) =>
        (estimator.BeatsBookedWhenSeen, estimator.BeatsBookedWhenNew) switch
        {
            (true, true) => "Estimates have beaten booked lengths on these cases, and will replace them.",
            (true, false) => "Estimates have beaten booked lengths for procedures seen before, and will replace those.",
            (false, true) => "Estimates have beaten booked lengths only for procedures not seen before, and will replace those.",
            _ => "Estimates have not been shown to beat booked lengths, so they serve only for cases that have none.",
        };
}
