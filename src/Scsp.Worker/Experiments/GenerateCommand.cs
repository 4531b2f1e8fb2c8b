using System.CommandLine;
using Scsp.Simulation.Generation;
using Scsp.Simulation.Scenarios;

namespace Scsp.Worker.Experiments;

internal static class GenerateCommand
{
    public static Command Create()
    {
        var seed = Flags.Seed();
        var days = Flags.Number<int>("--days", "How many days, from a Monday [default: 7]", null, 1, 366);
        var scale = Flags.Number<double>(
            "--scale",
            "The hospital's size, as a multiple of the paper's [default: 1]",
            null,
            0.01,
            100
        );
        var parametersFile = Flags.File("--parameters", "A JSON file of parameters; any that it leaves out keep their defaults");
        var outFile = Flags.File("--out", "Write here instead of to standard output");
        var limits = new Option<bool>("--limits")
        {
            Description = "Add anaesthetists, staffing, beds, equipment, list order and readiness",
        };
        var organisation = new Option<bool>("--organisation")
        {
            Description = "Add sessions, teams, combined cases, rooms with hours of their own and surgeons who alternate",
        };
        var show = new Option<bool>("--show-parameters") { Description = "Write the parameters in force instead of a scenario" };
        var command = new Command("generate", "Make a synthetic scenario.")
        {
            seed,
            days,
            scale,
            limits,
            organisation,
            parametersFile,
            outFile,
            show,
        };
        command.SetAction(parsed =>
        {
            var output = OutputFile.At(parsed.GetValue(outFile), parsed.GetValue(parametersFile));
            Action<string> write = output is null ? Console.WriteLine : output.Write;
            var parameters = parsed.GetValue(parametersFile) is { } path
                ? GeneratorParameters.Load(path)
                : new GeneratorParameters();
            parameters = parameters with
            {
                Days = parsed.GetValue(days) ?? parameters.Days,
                Scale = parsed.GetValue(scale) ?? parameters.Scale,
            };
            parameters = parameters with
            {
                Limits = parameters.Limits ?? (parsed.GetValue(limits) ? new LimitParameters() : null),
                Organisation = parameters.Organisation ?? (parsed.GetValue(organisation) ? new OrganisationParameters() : null),
            };
            if (parsed.GetValue(show))
            {
                write(parameters.ToJson());
                return;
            }

            var scenario = ScenarioGenerator.Generate(parameters, parsed.GetValue(seed)!.Value);
            write(ScenarioFile.ToJson(scenario));
            Console.Error.WriteLine(Summary(scenario));
        });
        return command;
    }

    private static string Summary(Scenario scenario)
    {
        var kinds = scenario.AllCases().ToLookup(@case => @case.Kind);
        return $"Days {scenario.Days}, rooms {scenario.Rooms.Count}, surgeons {scenario.Surgeons.Count}, "
            + $"listed at the outset {scenario.Cases.Count}, "
            + $"booked {kinds[ScenarioCaseKind.Booked].Count()}, non-electives {kinds[ScenarioCaseKind.NonElective].Count()}, "
            + $"cancellations {scenario.Future.Cancellations.Count}, breakdowns {scenario.Future.Breakdowns.Count}.";
    }
}
