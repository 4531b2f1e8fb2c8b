using System.CommandLine;
using Scsp.Core;
using Scsp.Storage.Database;
using Scsp.Storage.Decisions;
using Scsp.Worker.Settings;

namespace Scsp.Worker.Commands;

/// <summary>Says why a booking changed, and proves it by making each decision again from what was stored.</summary>
internal static class ExplainCommand
{
    private const int MostDecisions = 20;

    public static Command Create()
    {
        var subject = new Argument<string?>("booking")
        {
            Description =
                "The id of an Appointment or its ServiceRequest, with or without the type. Without one: the latest decision.",
            Arity = ArgumentArity.ZeroOrOne,
        };
        subject.Validators.Add(given =>
        {
            if (given.Tokens is [{ Value: ['-', ..] flag }])
            {
                given.AddError($"Give the booking before any flag such as '{flag.Split('=')[0]}'.");
            }
        });
        var command = new Command("explain", "Show why a booking changed, and replay each decision from its stored inputs.")
        {
            subject,
        }.WithSettings();
        command.SetAction(
            (parsed, cancellation) =>
                RunAsync(
                    ScspSettings.DatabaseIn(SettingSources.Read(parsed)),
                    parsed.GetValue(subject),
                    Console.Out,
                    cancellation
                )
        );
        return command;
    }

    /// <exception cref="ScspException">There is no such decision, or one does not replay.</exception>
    public static async Task RunAsync(ScspDatabase database, string? subject, TextWriter output, CancellationToken cancellation)
    {
        await database.PrepareAsync(cancellation);
        var log = new DecisionLog(database);
        var id = subject?.Split('/')[^1];
        var decisions = await log.LatestAsync(id is null ? 1 : MostDecisions, id, cancellation);
        if (decisions.Count == 0)
        {
            var wanted = id is null ? "decision" : $"decision that changed {subject}";
            throw new ScspException($"The {database.Description} holds no {wanted}. Check the id, and Storage:RetentionDays.");
        }

        var differing = 0;
        foreach (var stored in Enumerable.Reverse(decisions))
        {
            var inputs = await log.InputsAsync(stored.Id, cancellation);
            var outcome = stored.Outcome;
            var when = inputs.Snapshot.Hospital.Calendar.Local(stored.At);
            var own = outcome.Changes.Where(change => id is null || change.Case.Value == id || change.Appointment == id).ToList();
            var fate = $"{stored.Status.ToString().ToLowerInvariant()}{(outcome.By is null ? "" : $", by {outcome.By}")}";
            output.WriteLine(
                $"Decision {stored.Id} at {when:yyyy-MM-dd HH:mm zzz}: policy {stored.Policy}, seed {outcome.Decision.Seed}, "
                    + $"{fate}"
            );
            var flags = outcome.Flags.Where(flag => id is null || own.Exists(change => change.Case == flag.Case));
            ReportPrinter.Print(outcome with { Changes = own, Flags = [.. flags] }, "Changes", output);
            ReportPrinter.PrintCost(outcome.Decision, output);

            var isSame = inputs.Decide().Plan.Bookings.SequenceEqual(outcome.Decision.Plan.Bookings);
            differing += isSame ? 0 : 1;
            output.WriteLine($"Replayed from its stored inputs: {(isSame ? "the same plan" : "a different plan")}.");
            output.WriteLine();
        }

        if (differing > 0)
        {
            throw new ScspException(
                $"{differing} of these decisions did not replay. Another version of Scsp made them, "
                    + "or the search hit its time cap."
            );
        }
    }
}
