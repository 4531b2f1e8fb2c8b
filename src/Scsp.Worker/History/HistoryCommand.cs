using System.CommandLine;

namespace Scsp.Worker.History;

internal static class HistoryCommand
{
    public static Command Create() =>
        new("history", "Learn from, score on or replay a theatre log, in CSV or xlsx.")
        {
            ImportCommand.Create(),
            EvaluateCommand.Create(),
            ReplayCommand.Create(),
            ParametersCommand.Create(),
        };
}
