using System.CommandLine;
using System.Net.NetworkInformation;
using Scsp.Core.Model;
using Scsp.Sandbox;
using Scsp.Service;
using Scsp.Service.Cycles;
using Scsp.Simulation.Generation;
using Scsp.Simulation.Scenarios;
using Scsp.Web.Api;
using Scsp.Worker.Hosting;
using Scsp.Worker.Settings;
using Spectre.Console;

namespace Scsp.Worker.Demo;

/// <summary>The real service, pointed at a sandbox EHR in which a synthetic day plays out.</summary>
internal static class DemoCommand
{
    /// <summary>The only settings that a demo heeds. It must never find its way to a real EHR or database.</summary>
    private static readonly string[] Heeded = ["Scheduling:", "Access:", "Logging:", "Urls", "OTEL_"];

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
            if (
                given.Tokens is [var token]
                && !(double.TryParse(token.Value, out var times) && times is >= 1 and <= DemoPlayer.TopSpeed)
            )
            {
                given.AddError($"--speed is '{token.Value}', and must be from 1 to {DemoPlayer.TopSpeed}.");
            }
        });
        var command = new Command("demo", "Watch the service keep a synthetic hospital's day workable. Needs no settings.")
        {
            file,
            speed,
        }.WithSettings();
        command.SetAction(
            (parsed, cancellation) =>
                RunAsync(
                    parsed.GetValue(file) is { } path ? ScenarioFile.Load(path) : BuiltInDay(),
                    parsed.GetValue(speed),
                    SettingSources.Read(parsed, useWorkingDirectory: false),
                    cancellation
                )
        );
        return command;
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

    private static async Task RunAsync(Scenario scenario, double speed, IConfiguration given, CancellationToken cancellation)
    {
        var hospital = new SandboxHospital(scenario, Staging.DefaultFirstDay);
        hospital.SkipQuietNight();
        var (clock, directory) = (new SetClock(hospital.Now.ToDateTimeOffset()), Directory.CreateTempSubdirectory("scsp-demo-"));
        try
        {
            await using var server = await SandboxServer.StartAsync(hospital.Store, cancellation);
            var (settings, player) = (
                SettingsFor(hospital, server, directory.FullName, given),
                new DemoPlayer(hospital, clock) { Speed = speed }
            );
            var narrator = new DemoNarrator(Console.IsOutputRedirected ? Plain() : AnsiConsole.Console);
            await using var app = await ServiceHost.StartAsync(
                settings,
                clock,
                services => services.AddSingleton(player).AddSingleton<IDemo>(player).AddSingleton<ICycleListener>(narrator),
                cancellation
            );
            narrator.Introduce(scenario, settings, app.Urls.First(), speed);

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

    private static IAnsiConsole Plain()
    {
        var console = AnsiConsole.Create(new() { Ansi = AnsiSupport.No });
        console.Profile.Width = 1000;
        return console;
    }

    // A weekday at the paper's size. It has a quiet night before, and an early emergency and a breakdown whatever the draw.
    private static Scenario BuiltInDay()
    {
        var limits = new LimitParameters
        {
            DayTheatres = 21,
            EveningTheatres = 12,
            RecoveryBeds = 12,
        };
        var day = ScenarioGenerator.Generate(
            new GeneratorParameters
            {
                Days = 1,
                BreakdownChance = 0,
                Limits = limits,
                Organisation = new OrganisationParameters { LateRoomShare = 0 },
            },
            seed: 7
        );
        var busiest = day
            .Cases.Select(@case => @case.Booking?.Room)
            .OfType<string>()
            .CountBy(room => room)
            .MaxBy(room => room.Value)
            .Key;
        var arrivals = day
            .Future.Arrivals.Where(arrival => arrival.Kind == ScenarioCaseKind.NonElective && arrival.At >= day.Opens)
            .ToList();
        var first = arrivals[0] with { At = day.Opens - 55, Ready = null };
        return day with
        {
            // Those who need days of notice cannot be called in today, and would only slow the start.
            Cases = [.. day.Cases.Where(@case => !(@case.Notice > day.Closes - day.Opens))],
            Future = day.Future with
            {
                Arrivals = [first, .. arrivals.Skip(1)],
                Breakdowns = [new(busiest, day.Opens + 100, day.Opens + 400)],
            },
        };
    }
}
