using System.CommandLine;
using Scsp.Core;
using Scsp.Worker.Commands;
using Scsp.Worker.Demo;
using Scsp.Worker.Experiments;
using Scsp.Worker.History;
using Scsp.Worker.Settings;

var root = new RootCommand("Keeps a hospital's operating-theatre schedule workable in real time.")
{
    ServeCommand.Create(),
    DemoCommand.Create(),
    SyncCommand.Create(),
    CheckCommand.Create(),
    new PlanCommand().Create(),
    ExplainCommand.Create(),
    SyncCommand.CreateRelease(),
    HistoryCommand.Create(),
};
ExperimentCommands.All().ToList().ForEach(root.Add);

var parsed = root.Parse(args);
var misuse =
    parsed.Errors.Count > 0
        ? parsed.Errors.Select(error => error.Message).ToList()
        : [.. SettingSources.Strays(parsed).Take(1).Select(word => $"'{word}' is not an option, or lacks its value.")];
if (misuse.Count > 0)
{
    misuse.ForEach(message => Console.Error.WriteLine($"scsp: {message}"));
    Console.Error.WriteLine("Add --help to see the commands and their options.");
    return 2;
}

try
{
    return await parsed.InvokeAsync(
        new() { EnableDefaultExceptionHandler = false, ProcessTerminationTimeout = TimeSpan.FromSeconds(20) }
    );
}
catch (OperationCanceledException)
{
    Console.Error.WriteLine("scsp: Stopped.");
    return 1;
}
catch (Exception failure)
{
    // Anything but these is a defect, and whoever mends it needs the stack.
    Console.Error.WriteLine(
        $"scsp: {(failure is ScspException or IOException or UnauthorizedAccessException ? failure.Message : failure)}"
    );
    return 1;
}

// Declared, or ASP.NET Core would make it public.
internal sealed partial class Program;
