using System.CommandLine;
using Scsp.Core;
using Scsp.Worker.Experiments;

var root = new RootCommand("Keeps a hospital's operating-theatre schedule workable in real time.");
foreach (var command in ExperimentCommands.All())
{
    root.Add(command);
}

var parsed = root.Parse(args);
if (parsed.Errors.Count > 0)
{
    foreach (var error in parsed.Errors)
    {
        Console.Error.WriteLine($"scsp: {error.Message}");
    }

    Console.Error.WriteLine("Add --help to see the commands and their options.");
    return 2;
}

try
{
    return await parsed.InvokeAsync(new InvocationConfiguration { EnableDefaultExceptionHandler = false });
}
catch (Exception failure) when (failure is ScspException or IOException or UnauthorizedAccessException)
{
    Console.Error.WriteLine($"scsp: {failure.Message}");
    return 1;
}
