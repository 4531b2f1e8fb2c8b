using System.CommandLine;
using System.CommandLine.Parsing;
using System.Globalization;
using Scsp.Service.Cycles;
using Scsp.Worker.Hosting;
using Scsp.Worker.Settings;

namespace Scsp.Worker.Commands;

/// <summary>The commands that run one whole cycle and exit.</summary>
internal static class SyncCommand
{
    public static Command Create() =>
        Create(
            "sync",
            "Run one cycle with a full reconciliation, whatever the update strategy, and print what changed and why.",
            releasedBy: null
        );

    public static Command CreateRelease() =>
        Create(
            "release",
            "Run one cycle with the brake off: believe what the EHR has lost, and write the revision however large.",
            $"{Environment.UserName}, by command"
        );

    /// <summary>The <c>--now</c> option, which sets the hospital's clock.</summary>
    public static Option<DateTimeOffset?> NowOption() =>
        new("--now")
        {
            Description = "Act as if it were this instant, such as 2027-03-01T07:00:00+10:00.",
            HelpName = "INSTANT",
            CustomParser = ParseInstant,
        };

    private static Command Create(string name, string description, string? releasedBy)
    {
        var now = NowOption();
        var command = new Command(name, description) { now }.WithSettings();
        command.SetAction(
            async (parsed, cancellation) =>
            {
                var clock = parsed.GetValue(now) is { } instant ? new SetClock(instant) : TimeProvider.System;
                using var cycle = new CycleHost(new ScspSettings(SettingSources.Read(parsed)), clock);
                var report = await cycle.RunAsync(
                    new(name)
                    {
                        Reconcile = true,
                        Force = true,
                        ReleasedBy = releasedBy,
                    },
                    cancellation
                );
                ReportPrinter.Section("About the server", report.Notices, Console.Out);
                ReportPrinter.Print(report, Console.Out);
            }
        );
        return command;
    }

    private static DateTimeOffset? ParseInstant(ArgumentResult argument)
    {
        // Without an offset it would mean the machine's time zone, which never matters.
        var text = argument.Tokens[0].Value;
        var hasOffset = text.Length > 16 && text.AsSpan(11).ContainsAny("Zz+-");
        var isParsed = DateTimeOffset.TryParse(text, CultureInfo.InvariantCulture, out var instant);
        if (hasOffset && isParsed && instant.Year is > 1900 and < 3000)
        {
            return instant;
        }

        argument.AddError($"--now '{text}' is not an instant with an offset. Write it as 2027-03-01T07:00:00+10:00.");
        return null;
    }
}
