using System.CommandLine;
using System.Text.Json;
using Scsp.Core.Decisions;
using Scsp.Simulation.Playing;
using Scsp.Simulation.Scenarios;

namespace Scsp.Worker.Experiments;

internal static class SimulateCommand
{
    private const int MostWarnings = 10;

    public static Command Create()
    {
        var file = Flags.Scenario();
        var policy = Flags.Policy();
        var addOns = Flags.AddOns();
        var seed = Flags.Seed(byDefault: null);
        var settingsFile = Flags.File("--settings", "A settings file, such as tune writes; --policy and --seed override it");
        var traceFile = Flags.File("--trace", "Write every update and surgery here (scsp-trace/1)");
        var live = Flags.Live();
        var json = new Option<bool>("--json") { Description = "Print the measures as JSON" };
        var command = new Command("simulate", "Play a scenario under a policy, and print its measures.")
        {
            file,
            policy,
            addOns,
            seed,
            settingsFile,
            traceFile,
            live,
            json,
        };
        command.SetAction(parsed =>
        {
            var output = OutputFile.At(parsed.GetValue(traceFile), parsed.GetValue(file), parsed.GetValue(settingsFile));
            var scenario = ScenarioFile.Load(parsed.GetRequiredValue(file));
            var settings = parsed.GetValue(settingsFile) is { } path ? Flags.SettingsIn(path) : new EngineSettings();
            settings = settings with
            {
                Policy = parsed.GetValue(policy) ?? settings.Policy,
                Seed = parsed.GetValue(seed) ?? settings.Seed,
            };

            settings = parsed.GetValue(live) ? settings.AsLive() : settings;
            Dictionary<string, string> unplaced = [];
            var trace = Simulator.Run(
                scenario,
                settings,
                new SimulationOptions
                {
                    AddOns = parsed.IsOn(addOns),
                    Observer = (_, _, decision) =>
                        decision
                            .Flags.Where(flag => flag.Kind == FlagKind.CannotBePlaced)
                            .ToList()
                            .ForEach(flag => unplaced.TryAdd(flag.Case.Value, flag.Reason)),
                }
            );
            var untreated = unplaced
                .Keys.Except(trace.Surgeries.Select(done => done.Case))
                .Except(scenario.Future.Cancellations.Keys);
            untreated
                .Take(MostWarnings)
                .ToList()
                .ForEach(id => Console.Error.WriteLine($"{id} was left untreated. {unplaced[id]}."));
            output?.Write(trace.ToJson());
            var outcome = RunMeasures.Of(scenario, trace);
            Console.WriteLine(
                parsed.GetValue(json)
                    ? JsonSerializer.Serialize(outcome, JsonSerializerOptions.Web)
                    : $"{settings.Policy}, add-ons {parsed.GetValue(addOns)}, seed {settings.Seed}\n"
                        + Describe(outcome, Measure.For(scenario))
            );
        });
        return command;
    }

    public static string Describe(RunMeasures outcome, IEnumerable<Measure> measures) =>
        string.Join(
            '\n',
            measures.Select(measure =>
                $"  {measure.Title,-20}{measure.Format(measure.Of(outcome), isMean: false),9} {measure.Unit}".TrimEnd()
            )
        );
}
