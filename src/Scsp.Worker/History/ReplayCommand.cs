using System.CommandLine;
using Scsp.Core.Decisions;
using Scsp.History.Replays;
using Scsp.Reporting.Pages;
using Scsp.Worker.Experiments;

namespace Scsp.Worker.History;

internal sealed class ReplayCommand
{
    private readonly LogInput _input = new();
    private readonly HoursOptions _hours = new();
    private readonly Option<string[]> _policies = Flags.PolicyList();
    private readonly Option<long?> _seed = Flags.Seed();
    private readonly Option<bool> _json = ReadingSummary.JsonOption();
    private readonly Option<string> _html = Flags.File("--html", "Also write a page, with charts and a view of each day");
    private readonly Option<int?> _days = Flags.Number<int>(
        "--days",
        "How many of the log's days, counting back from its last",
        100,
        1,
        10_000
    );
    private readonly Option<string> _lengths = Flags.Choice(
        "--lengths",
        "Whether estimates may replace booked lengths, as in the service",
        "learned",
        ["learned", "booked"]
    );

    public Command Create()
    {
        var command = _input.Command(
            "replay",
            "Play a log's days under each policy, and compare each with no rescheduling. Stores nothing.",
            [_policies, _days, _hours.Opens, _hours.Closes, _lengths, _seed, _html, _json]
        );
        command.SetAction(RunAsync);
        return command;
    }

    private static async Task<ReplayRun[]> PlayAsync(
        Replay replay,
        IReadOnlyList<string> policies,
        CancellationToken cancellation
    )
    {
        var total = replay.Dates.Count * policies.Count;
        var progress = new ProgressLine(total);
        var done = 0;
        var runs = new ReplayRun[policies.Count];
        await Parallel.ForAsync(0, runs.Length, cancellation, PlayOne);
        return runs;

        ValueTask PlayOne(int index, CancellationToken token)
        {
            runs[index] = replay.Play(policies[index], ReportDay, token);
            return ValueTask.CompletedTask;
        }

        void ReportDay()
        {
            var count = Interlocked.Increment(ref done);
            progress.Report(count, $"Played {count} of {total} days");
        }
    }

    private async Task RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        var path = _input.Path(parsed);
        var page = OutputFile.At(parsed.GetValue(_html), path);
        var log = _input.Read(parsed);
        var options = new ReplayOptions(
            parsed.GetValue(_days)!.Value,
            parsed.GetValue(_hours.Opens),
            parsed.GetValue(_hours.Closes),
            Learns: parsed.GetValue(_lengths) == "learned",
            parsed.GetValue(_seed)!.Value
        );
        var replay = new Replay(log, options);
        var policies = parsed.GetValue(_policies) is [_, ..] chosen ? chosen : Policies.Names;
        var results = new ReplayResults(replay, await PlayAsync(replay, policies, cancellation));
        var reading = new ReadingSummary(log);

        page?.Write(ReplayPage.Of(results, new PageFrame(Path.GetFileName(path)) { Notes = [.. reading.Caveats()] }));
        if (parsed.GetValue(_json))
        {
            Console.WriteLine(reading.Json(results.Figures()));
            return;
        }

        reading.Print(Console.Out);
        results.Print(Console.Out);
    }
}
