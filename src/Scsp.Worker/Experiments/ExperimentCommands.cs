using System.CommandLine;

namespace Scsp.Worker.Experiments;

/// <summary>The commands that work on scenario files and need no EHR.</summary>
internal static class ExperimentCommands
{
    public static IEnumerable<Command> All() =>
        [
            SimulateCommand.Create(),
            GenerateCommand.Create(),
            CompareCommand.Create(),
            TuneCommand.Create(),
            ExactCommand.Create(),
        ];
}
