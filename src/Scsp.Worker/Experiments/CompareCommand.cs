using System.CommandLine;
using Scsp.Core.Decisions;
using Scsp.Simulation.Comparing;
using Scsp.Simulation.Playing;
using Scsp.Simulation.Reports;
using Scsp.Simulation.Scenarios;
using Scsp.Simulation.Tuning;

namespace Scsp.Worker.Experiments;

internal static class CompareCommand
{
    private static readonly OrderedDictionary<string, Func<ComparisonResult, string>> Formats = new(
        StringComparer.OrdinalIgnoreCase
    )
    {
        ["table"] = Tables,
        ["csv"] = DataReports.Csv,
        ["json"] = DataReports.Json,
        ["html"] = HtmlReport.Render,
    };

    public static Command Create()
    {
        var files = Flags.Scenarios();
        var policies = Flags.PolicyList();
        var addOns = Flags.AddOns();
        var outFiles = OutOption();
        var settingsFiles = new Option<string[]>("--settings")
        {
            Description = "Also compare these settings; may be repeated",
            HelpName = "file",
        };
        var seeds = Flags.Number<int>("--seeds", "How many seeds, counting up from --seed", 10, 1, 1_000);
        var seed = Flags.Seed();
        var live = Flags.Live();
        var format = Flags.Choice("--format", "What to print", "table", Formats.Keys);
        var command = new Command("compare", "Play scenarios under several policies and seeds, and set the results side by side.")
        {
            files,
            policies,
            settingsFiles,
            addOns,
            seeds,
            seed,
            live,
            format,
            outFiles,
        };
        command.SetAction(parsed =>
        {
            var paths = parsed.GetRequiredValue(files).Distinct().ToList();
            var tuned = (parsed.GetValue(settingsFiles) ?? []).Distinct().ToList();
            var outputs = (parsed.GetValue(outFiles) ?? [])
                .Select(path => (File: OutputFile.At(path, [.. paths, .. tuned])!, Render: FormatOf(path)!))
                .ToList();
            var named = parsed.GetValue(policies) is [_, ..] chosen ? chosen : Policies.Names;
            List<Contender> contenders =
            [
                .. named.Select(name => new Contender(name, new EngineSettings { Policy = name })),
                .. tuned.Select(path => FromFile(path, tuned)),
            ];
            var comparison = new Comparison(
                [.. paths.Select(path => new NamedScenario(NameOf(path, paths), ScenarioFile.Load(path)))],
                parsed.GetValue(live) ? contenders.ConvertAll(AsLive) : contenders,
                [.. Enumerable.Range(0, parsed.GetValue(seeds)!.Value).Select(offset => parsed.GetValue(seed)!.Value + offset)],
                parsed.IsOn(addOns)
            );

            var total = comparison.Scenarios.Count * comparison.Contenders.Count * comparison.Seeds.Count;
            var progress = new ProgressLine(total);
            var result = comparison.Run(done => progress.Report(done, $"Run {done} of {total}"));
            Console.WriteLine(Formats[parsed.GetValue(format)!](result));
            outputs.ForEach(output => output.File.Write(output.Render(result)));
        });
        return command;
    }

    private static Contender AsLive(Contender contender) => contender with { Settings = contender.Settings.AsLive() };

    private static Option<string[]> OutOption() =>
        new("--out")
        {
            Description = "Also write a .csv, .json or .html file; may be repeated",
            HelpName = "file",
            Validators =
            {
                result =>
                    result
                        .Tokens.Where(token => FormatOf(token.Value) is null)
                        .ToList()
                        .ForEach(token => result.AddError($"--out must end in .csv, .json or .html, but is '{token.Value}'.")),
            },
        };

    private static Func<ComparisonResult, string>? FormatOf(string path) =>
        Formats.GetValueOrDefault(Path.GetExtension(path).TrimStart('.'));

    private static Contender FromFile(string path, List<string> all)
    {
        var settings = Flags.SettingsIn(path);
        return new Contender($"{settings.Policy} ({NameOf(path, all)})", settings, Convergence.Load(path));
    }

    // A file's bare name, unless another has it too.
    private static string NameOf(string path, List<string> all) =>
        Path.GetFileNameWithoutExtension(path) is var name
        && all.Count(other => Path.GetFileNameWithoutExtension(other) == name) == 1
            ? name
            : path;

    // Measures go down the page, so that six policies fit a terminal.
    private static string Tables(ComparisonResult result)
    {
        static string Cell(Measure measure, Estimate estimate) =>
            $"{(estimate.IsBest ? "*" : "")}{measure.Format(estimate.Mean)}"
            + (estimate.Margin is { } margin ? $" ±{measure.Format(margin)}" : "");

        var tables = result.Tables.Select(table =>
            TextTable.Of([
                [result.TitleOf(table), .. table.Rows.Select(row => row.Policy)],
                .. table.Measures.Select(
                    string[] (measure) =>
                        [$"  {measure.Heading}", .. table.Rows.Select(row => Cell(measure, row.Estimates[measure]))]
                ),
            ])
        );
        var key =
            result.Comparison.Seeds.Count > 1
                ? "± 95% confidence; * the best, or not told from it by a t-test (p > 0.05)"
                : "* the best";
        return string.Join("\n\n", [.. tables, $"{result.Conditions}. {key}."]);
    }
}
