using System.CommandLine;
using Scsp.Worker.Hosting;
using Scsp.Worker.Settings;

namespace Scsp.Worker.Commands;

internal static class ServeCommand
{
    public static Command Create()
    {
        var command = new Command(
            "serve",
            "Run the service: the jobs, their dashboard at /hangfire, and the health checks."
        ).WithSettings();
        command.SetAction(
            async (parsed, cancellation) =>
            {
                var settings = new ScspSettings(SettingSources.Read(parsed));
                await using var app = await ServiceHost.StartAsync(settings, TimeProvider.System, add: null, cancellation);
                await Console.Error.WriteLineAsync(
                    $"Listening on {string.Join(", ", app.Urls)}. "
                        + $"Mode {settings.Service.Mode}, policy {settings.Engine.Settings.Policy}, "
                        + $"EHR {settings.Contract.Base}, {settings.Database.Description}."
                );
                await app.WaitForShutdownAsync(cancellation);
            }
        );
        return command;
    }
}
