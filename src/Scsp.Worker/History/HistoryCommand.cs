using System.CommandLine;

namespace Scsp.Worker.History;

internal static class HistoryCommand
{
    public static Command Create() =>
        new("history", "Report on, learn from, score on or replay a theatre log, in CSV or xlsx.")
        {
            ImportCommand.Create(),
            EvaluateCommand.Create(),
            new HistoryReportCommand().Create(),
            new ReplayCommand().Create(),
            ParametersCommand.Create(),
        };
}
