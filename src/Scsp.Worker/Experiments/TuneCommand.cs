using System.CommandLine;
using Scsp.Core.Reactions;
using Scsp.Simulation.Playing;
using Scsp.Simulation.Scenarios;
using Scsp.Simulation.Tuning;

namespace Scsp.Worker.Experiments;

internal static class TuneCommand
{
    public static Command Create()
    {
        var files = Flags.Scenarios();
        var policy = Flags.Policy(PaperStrategies.Names, byDefault: "UC");
        var objective = Flags.Objective();
        var addOns = Flags.AddOns();
        var seed = Flags.Seed();
        var iterations = Flags.Number<int>("--iterations", "How many tables of probabilities to try", 100, 1, 100_000);
        var runs = Flags.Number<int>("--runs", "How often to play each table on each scenario", 10, 1, 1_000);
        var outFile = Flags.File("--out", "Write the settings here instead of to standard output");
        var command = new Command("tune", "Search for a strategy's best reaction probabilities, and write them as settings.")
        {
            files,
            policy,
            objective,
            addOns,
            iterations,
            runs,
            seed,
            outFile,
        };
        command.SetAction(parsed =>
        {
            var output = OutputFile.At(parsed.GetValue(outFile), parsed.GetRequiredValue(files));
            var options = new TuningOptions
            {
                Policy = parsed.GetValue(policy)!,
                Objective = parsed.GetValue(objective) switch
                {
                    "overtime" => Measure.Overtime,
                    "wait" => Measure.Wait,
                    "patients" => Measure.Patients,
                    _ => Measure.Utilisation,
                },
                Iterations = parsed.GetValue(iterations)!.Value,
                Runs = parsed.GetValue(runs)!.Value,
                AddOns = parsed.IsOn(addOns),
                Seed = parsed.GetValue(seed)!.Value,
            };

            var measure = options.Objective;
            var progress = new ProgressLine(options.Iterations);
            var result = new Tuner([.. parsed.GetRequiredValue(files).Select(ScenarioFile.Load)], options).Tune(step =>
                progress.Report(
                    step.Iteration,
                    $"Iteration {step.Iteration} of {options.Iterations}: "
                        + $"{step.Disruption} gave {measure.Format(step.Mean)}, best {measure.Format(step.Best)}"
                )
            );
            Action<string> write = output is null ? Console.WriteLine : output.Write;
            write(result.ToSettingsJson());
            Console.Error.WriteLine(
                $"{measure.Heading} on fresh seeds: {measure.Format(result.Tuned)} as tuned, "
                    + $"{measure.Format(result.Paper)} with the paper's probabilities."
                    + (
                        measure.Prefers(result.Paper, result.Tuned)
                            ? " The paper's are better: keep them, or try more --iterations."
                            : ""
                    )
            );
        });
        return command;
    }
}
