using System.CommandLine;
using System.Net.NetworkInformation;
using Scsp.Core.Model;
using Scsp.Sandbox;
using Scsp.Service;
using Scsp.Service.Cycles;
using Scsp.Simulation.Scenarios;
using Scsp.Web.Api;
using Scsp.Worker.History;
using Scsp.Worker.Hosting;
using Scsp.Worker.Settings;
using Spectre.Console;

namespace Scsp.Worker.Demo;

/// <summary>The real service, pointed at a sandbox EHR in which a synthetic day plays out.</summary>
internal static class DemoCommand
{
    /// <summary>The only settings that a demo heeds. It must never find its way to a real EHR or database.</summary>
    private static readonly string[] Heeded = ["Scheduling:", "Planning:", "Access:", "Logging:", "Urls", "OTEL_"];

    public static Command Create()
    {
        var file = new Option<string?>("--scenario")
        {
            Description = "A scenario file to play, in place of the built-in day.",
            HelpName = "FILE",
        };
        var speed = new Option<double>("--speed")
        {
            Description = "How many times faster than life.",
            HelpName = "N",
            DefaultValueFactory = _ => 120,
        };
        speed.Validators.Add(given =>
        {
            if (given.Tokens is [var token] && !IsSpeed(token.Value))
            {
                given.AddError($"--speed is '{token.Value}', and must be from 1 to {DemoPlayer.TopSpeed}.");
            }
        });
        var log = new LogInput(new Option<string>("--log")
        {
            Description = "A theatre log, of which one day is played: CSV, xlsx or xls.",
            HelpName = "FILE",
        });
        var date = FilterOptions.Date("--day", "Which day of the log. By default, its busiest");
        var command = log.Command(
            "demo",
            "Watch the service keep a day workable: a synthetic hospital's, or one from your own log. Needs no settings.",
            file,
            date,
            speed
        ).WithSettings();
        command.Validators.Add(given =>
        {
            var hasLog = log.IsGiven(given);
            if (hasLog && given.GetResult(file) is not null)
            {
                given.AddError("Give --log or --scenario, and not both.");
            }
            else if (!hasLog && given.GetResult(date) is not null)
            {
                given.AddError("--day chooses a day of a log. Name the log with --log.");
            }
        });
        command.SetAction(
            (parsed, cancellation) =>
            {
                var settings = SettingSources.Read(parsed, useWorkingDirectory: false);
                return RunAsync(DayOf(parsed), parsed.GetValue(speed), settings, cancellation);
            }
        );
        return command;

        DemoDay DayOf(ParseResult parsed)
        {
            if (!log.IsGiven(parsed.CommandResult))
            {
                return parsed.GetValue(file) is { } path ? DemoDay.Of(ScenarioFile.Load(path)) : DemoDay.OfBuiltIn();
            }

            var read = log.Read(parsed);
            new ReadingSummary(read).Print(Console.Error);
            return DemoDay.Of(read, log.Path(parsed), parsed.GetValue(date));
        }
    }

    /// <summary>Settings for a service that is to look after a sandbox.</summary>
    public static ScspSettings SettingsFor(
        SandboxHospital hospital,
        SandboxServer server,
        string directory,
        IConfiguration given
    ) =>
        new(
            SettingSources.Merge([
                new("Scheduling:Mode", nameof(Mode.Automatic)),
                new("Planning:Enabled", $"{hospital.HasNextWeek}"),
                new("Planning:Weeks", "2"),
                new("Planning:NoticeDays", "6"),
                new("Logging:LogLevel:Scsp", "Error"),
                new(
                    "Urls",
                    IPGlobalProperties.GetIPGlobalProperties().GetActiveTcpListeners().Any(taken => taken.Port == 5080)
                        ? "http://127.0.0.1:0"
                        : null
                ),
                .. given
                    .AsEnumerable()
                    .Where(setting => Heeded.Any(prefix => setting.Key.StartsWith(prefix, StringComparison.OrdinalIgnoreCase))),
                .. SandboxSettings.For(hospital.Scenario, hospital.Staging),
                new("Fhir:BaseUrl", server.BaseUrl),
                new("Fhir:OverlapSeconds", "0"),
                new("Storage:Directory", directory),
            ])
        );

    private static async Task RunAsync(DemoDay day, double speed, IConfiguration given, CancellationToken cancellation)
    {
        var hospital = day.Hospital;
        hospital.SkipQuietNight();
        var clock = new SetClock(hospital.Now.ToDateTimeOffset());
        var directory = Directory.CreateTempSubdirectory("scsp-demo-");
        try
        {
            await using var server = await SandboxServer.StartAsync(hospital.Store, cancellation);
            var settings = SettingsFor(hospital, server, directory.FullName, given);
            var player = new DemoPlayer(hospital, clock) { Speed = speed };
            var narrator = new DemoNarrator(Console.IsOutputRedirected ? Plain() : AnsiConsole.Console);
            await using var app = await ServiceHost.StartAsync(
                settings,
                clock,
                services => services.AddSingleton(player).AddSingleton<IDemo>(player).AddSingleton<ICycleListener>(narrator),
                cancellation
            );
            narrator.Introduce(day, settings, app.Urls.First(), speed);

            var runner = app.Services.GetRequiredService<CycleRunner>();
            var playing = player.PlayAsync(runner, settings.Engine.Updates, cancellation);
            await playing.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            if (!cancellation.IsCancellationRequested)
            {
                await playing;
                narrator.Conclude(Measures.Of(settings.Contract.Calendar, [.. hospital.Surgeries]));
            }

            await app.WaitForShutdownAsync(cancellation);
        }
        finally
        {
            directory.Delete(recursive: true);
        }
    }

    private static bool IsSpeed(string text) => double.TryParse(text, out var times) && times is >= 1 and <= DemoPlayer.TopSpeed;

    private static IAnsiConsole Plain()
    {
        var console = AnsiConsole.Create(new() { Ansi = AnsiSupport.No });
        console.Profile.Width = 1000;
        return console;
    }
}
