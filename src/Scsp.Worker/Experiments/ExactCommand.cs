using System.CommandLine;
using System.Text.Json;
using Scsp.Core;
using Scsp.Exact;
using Scsp.Simulation.Days;
using Scsp.Simulation.Scenarios;

namespace Scsp.Worker.Experiments;

internal static class ExactCommand
{
    public static Command Create()
    {
        var file = Flags.Scenario();
        var objective = Flags.Objective();
        var addOns = Flags.AddOns(byDefault: "off");
        var model = Flags.Choice(
            "--model",
            "The interval model, or the paper's mixed integer program",
            "cp-sat",
            ["cp-sat", "mip"]
        );
        var knowledge = Flags.Choice(
            "--knowledge",
            "All that will happen, or only what has by the start of each day",
            "perfect",
            ["perfect", "morning"]
        );
        var seconds = Flags.Number<double>("--time-limit", "Seconds of search for each day", 60, 0.01, 86_400);
        var candidates = Flags.Number<int>(
            "--candidates",
            "How many waiting patients to consider each day, most overdue first",
            100,
            0,
            2_000
        );
        var day = Flags.Number<int>("--day", "Solve only this day, counting from 0", null, 0, 367);
        var traceFile = Flags.File("--trace", "Write the plans as a trace; needs perfect knowledge and every day");
        var json = new Option<bool>("--json") { Description = "Print the results and the plans as JSON" };
        var command = new Command("exact", "Solve each day of a scenario with a solver, and report the best plan and the bound.")
        {
            file,
            objective,
            model,
            knowledge,
            addOns,
            candidates,
            seconds,
            day,
            traceFile,
            json,
        };
        command.Validators.Add(result =>
        {
            var isMorning =
                result.GetResult(knowledge)?.Tokens is [var typed]
                && typed.Value.Equals("morning", StringComparison.OrdinalIgnoreCase);
            if (result.GetResult(traceFile) is not null && (isMorning || result.GetResult(day) is not null))
            {
                result.AddError("--trace needs perfect knowledge and every day. Use --json to get these plans.");
            }
        });
        command.SetAction(parsed =>
        {
            var output = OutputFile.At(parsed.GetValue(traceFile), parsed.GetValue(file));
            var options = new ExactOptions
            {
                Objective = Enum.Parse<Objective>(parsed.GetValue(objective)!, ignoreCase: true),
                Model = parsed.GetValue(model) == "mip" ? ExactModel.Mip : ExactModel.CpSat,
                TimeLimit = TimeSpan.FromSeconds(parsed.GetValue(seconds)!.Value),
                AddOnCandidates = parsed.GetValue(candidates)!.Value,
            };
            var scenario = ScenarioFile.Load(parsed.GetRequiredValue(file));
            var known = Enum.Parse<Knowledge>(parsed.GetValue(knowledge)!, ignoreCase: true);
            var week = new DayByDay(scenario, known, parsed.IsOn(addOns));
            var staging = new Staging(scenario);

            var days = Chosen([.. week.Days], parsed.GetValue(day)).ConvertAll(number => Solve(week, number, options, staging));
            var trace = known == Knowledge.Perfect && parsed.GetValue(day) is null ? week.ToTrace() : null;
            output?.Write(trace!.ToJson());
            var report = new ExactReport(
                parsed.GetValue(objective)!,
                days,
                trace is null ? null : Simulation.Playing.RunMeasures.Of(scenario, trace)
            );
            Console.WriteLine(
                parsed.GetValue(json) ? JsonSerializer.Serialize(report, JsonSerializerOptions.Web) : report.Describe()
            );
        });
        return command;
    }

    private static List<int> Chosen(List<int> days, int? only) =>
        only switch
        {
            null => days,
            int day when days.Contains(day) => [day],
            _ => throw new ScspException($"--day is {only}, but the scenario's days are 0 to {days[^1]}."),
        };

    private static ExactDay Solve(DayByDay week, int day, ExactOptions options, Staging staging)
    {
        var problem = week.Problem(day);
        var began = TimeProvider.System.GetTimestamp();
        Console.Error.WriteLine($"Day {day}: solving for {problem.Cases.Count} cases");
        try
        {
            var result = ExactSolver.Solve(problem, options);
            week.Adopt(day, problem, result.Plan);
            return ExactDay.Of(day, problem, result, options.Objective, TimeProvider.System.GetElapsedTime(began), staging);
        }
        catch (ScspException failure)
        {
            throw new ScspException($"Day {day}: {failure.Message}", failure);
        }
    }
}
