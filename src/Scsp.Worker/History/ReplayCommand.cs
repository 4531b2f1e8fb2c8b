using System.CommandLine;
using System.Globalization;
using Scsp.Core.Decisions;
using Scsp.History.Replays;
using Scsp.Simulation.Playing;
using Scsp.Worker.Experiments;

namespace Scsp.Worker.History;

internal static class ReplayCommand
{
    private const string Logged = "logged";

    /// <summary>A log does not show how often its plans were changed.</summary>
    private static readonly string[] OfPoliciesOnly = ["reassignments", "retimings"];

    public static Command Create()
    {
        var (input, seed, json) = (new LogInput(), Flags.Seed(), LogReport.JsonOption());
        var (policies, opens, closes) = (
            Flags.PolicyList(),
            ClockOption("--opens", "When theatres open"),
            ClockOption("--closes", "When they close")
        );
        var days = Flags.Number<int>("--days", "How many of the log's days, counting back from its last", 100, 1, 10_000);
        var lengths = Flags.Choice(
            "--lengths",
            "Whether estimates may replace booked lengths, as in the service",
            "learned",
            ["learned", "booked"]
        );
        var command = input.Command(
            "replay",
            "Play a log's days under each policy, beside what really happened. Stores nothing.",
            policies,
            days,
            opens,
            closes,
            lengths,
            seed,
            json
        );
        command.SetAction(
            (parsed, cancellation) =>
            {
                var log = input.Read(parsed);
                var replay = new Replay(
                    log,
                    new ReplayOptions(
                        parsed.GetValue(days)!.Value,
                        parsed.GetValue(opens),
                        parsed.GetValue(closes),
                        parsed.GetValue(lengths) == "learned",
                        parsed.GetValue(seed)!.Value
                    )
                );
                var outcomes = Play(replay, parsed.GetValue(policies) is [_, ..] chosen ? chosen : Policies.Names, cancellation);
                if (parsed.GetValue(json))
                {
                    var results = outcomes.ToDictionary(
                        run => run.Key,
                        run =>
                            MeasuresOf(replay)
                                .Where(measure => Applies(measure, run.Key))
                                .ToDictionary(measure => measure.Key, measure => Math.Round(measure.Of(run.Value), 2))
                    );
                    Console.WriteLine(
                        new LogReport(log).Json(
                            new
                            {
                                replay.Days,
                                replay.First,
                                replay.Last,
                                Replayed = replay.Cases,
                                Results = results,
                                replay.Assumptions,
                            }
                        )
                    );
                }
                else
                {
                    new LogReport(log).Print(Console.Out);
                    Print(replay, outcomes);
                }

                return Task.CompletedTask;
            }
        );
        return command;
    }

    private static OrderedDictionary<string, Outcome> Play(
        Replay replay,
        IReadOnlyList<string> policies,
        CancellationToken cancellation
    )
    {
        var (done, total) = (0, replay.Days * policies.Count);
        var progress = new ProgressLine(total);
        OrderedDictionary<string, Outcome> outcomes = new() { [Logged] = replay.Logged() };
        foreach (var policy in policies)
        {
            outcomes[policy] = replay.Play(policy, Report, cancellation);
        }

        return outcomes;

        void Report()
        {
            var count = Interlocked.Increment(ref done);
            progress.Report(count, $"Played {count} of {total} days");
        }
    }

    private static IEnumerable<Measure> MeasuresOf(Replay replay) =>
        Measure.All.Where(measure =>
            measure == Measure.Utilisation
            || measure == Measure.Overtime
            || measure == Measure.Patients
            || measure.Key == "untreated"
            || (measure == Measure.Wait && replay.KnowsArrivals)
            || OfPoliciesOnly.Contains(measure.Key)
        );

    private static bool Applies(Measure measure, string run) => run != Logged || !OfPoliciesOnly.Contains(measure.Key);

    private static void Print(Replay replay, OrderedDictionary<string, Outcome> outcomes)
    {
        Console.WriteLine($"Replayed  {replay.Cases:N0} cases on {replay.Days:N0} days, {replay.First:O} to {replay.Last:O}\n");
        Console.WriteLine(
            TextTable.Of([
                ["", .. outcomes.Keys],
                .. MeasuresOf(replay)
                    .Select(
                        string[] (measure) =>
                            [
                                measure.Heading,
                                .. outcomes.Select(run =>
                                    Applies(measure, run.Key) ? measure.Format(measure.Of(run.Value), isMean: false) : "-"
                                ),
                            ]
                    ),
            ])
        );
        Console.WriteLine("\nAssumptions");
        replay.Assumptions.ToList().ForEach(assumption => Console.WriteLine($"- {assumption}"));
    }

    private static Option<int?> ClockOption(string name, string description) =>
        new(name)
        {
            Description = $"{description} [default: as the log shows]",
            HelpName = "HH:mm",
            CustomParser = result =>
            {
                if (TimeOnly.TryParse(result.Tokens[0].Value, CultureInfo.InvariantCulture, out var time))
                {
                    return (int)time.ToTimeSpan().TotalMinutes;
                }

                result.AddError($"{name} must be a time of day such as 08:00, but is '{result.Tokens[0].Value}'.");
                return null;
            },
        };
}
