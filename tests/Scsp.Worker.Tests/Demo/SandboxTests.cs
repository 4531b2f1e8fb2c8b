using Microsoft.Extensions.DependencyInjection;
using Scsp.Core.Decisions;
using Scsp.History.Logs;
using Scsp.Records.Facts;
using Scsp.Sandbox;
using Scsp.Service.Cycles;
using Scsp.Simulation.Generation;
using Scsp.Simulation.Playing;
using Scsp.Simulation.Scenarios;
using Scsp.Worker.Demo;
using Scsp.Worker.Hosting;
using Scsp.Worker.Settings;

namespace Scsp.Worker.Tests.Demo;

/// <summary>A scenario played through FHIR and the worker's own cycle.</summary>
public sealed class SandboxTests : ICycleListener
{
    /// <summary>A third of the paper's hospital, with a lively day, and only deadlines that a priority can stand for.</summary>
    private static readonly GeneratorParameters Day = new()
    {
        Days = 1,
        Scale = 0.3,
        WaitingList = 1000,
        NonElectivesPerWeek = 200,
        CancellationChance = 0.15,
        BreakdownChance = 0,
        Deadlines = [new(60, 0.2), new(240, 0.4), new(1440, 0.4)],
    };

    private readonly List<CycleReport> _reports = [];

    [Theory]
    [InlineData("UC", 1)]
    [InlineData("UP1", 2)]
    [InlineData("balanced", 1)]
    public async Task A_day_through_fhir_has_the_same_bookings_as_in_the_simulator(string policy, int seed)
    {
        // Everything happens after the lists are drawn up, which a hospital does before its EHR shows them.
        var scenario = ScenarioGenerator.Generate(Day, seed);
        var theatre = scenario.Cases.Select(@case => @case.Booking?.Room).First(room => room is not null)!;
        scenario = scenario with
        {
            Future = scenario.Future with
            {
                Arrivals = [.. scenario.Future.Arrivals.Where(arrival => arrival.At >= scenario.Opens)],
                Breakdowns = [new(theatre, scenario.Opens + 100, scenario.Opens + 300)],
            },
        };
        var trace = Simulator.Run(
            scenario,
            new EngineSettings { Policy = policy },
            new() { AddOns = false },
            TestContext.Current.CancellationToken
        );

        // The live service's safeguards are turned off, as the simulator has none.
        var hospital = await PlayAsync(
            scenario,
            new()
            {
                ["Scheduling:Policy"] = policy,
                ["Scheduling:AddOns"] = "false",
                ["Scheduling:BringForwardMinutes"] = "1440",
                ["Scheduling:ProtectDeadlines"] = "false",
                ["Scheduling:FreezeMinutes"] = "0",
                ["Scheduling:Brake:Share"] = "1",
            }
        );

        Assert.InRange(trace.Updates.Skip(1).Sum(update => update.Bookings.Count), 20, int.MaxValue);
        Assert.Equal(
            trace.Surgeries.Select(done => $"{done.Start:0000} {done.Case} {done.Room} {done.Surgeon}").Order(),
            hospital
                .Surgeries.Select(done =>
                    $"{hospital.Staging.MinuteOf(done.Start):0000} {done.Case.Id} {done.Theatre} {done.Surgeon}"
                )
                .Order()
        );
    }

    [Fact]
    public async Task A_scenarios_limits_reach_the_service_and_every_case_is_done_with_what_it_needs()
    {
        var scenario = ScenarioGenerator.Generate(Day with { Limits = new() { DayTheatres = 21 } }, seed: 1);
        var hospital = await PlayAsync(scenario, new() { ["Scheduling:Policy"] = "balanced", ["Scheduling:AddOns"] = "false" });

        Assert.Equal(
            hospital
                .Staging.Hospital.Resources.Select(resource => (resource.Kind, resource.Capacity, resource.Turnaround))
                .Order(),
            _reports[^1]
                .View.Snapshot.Hospital.Resources.Select(resource => (resource.Kind, resource.Capacity, resource.Turnaround))
                .Order()
        );
        Assert.All(_reports, report => Assert.Empty(report.View.SetAside));
        Assert.Contains(hospital.Surgeries, done => done.Resources.Count > 1);
        Assert.All(hospital.Surgeries, done => Assert.Equal(done.Case.Needs.Count(need => !need.IsPooled), done.Resources.Count));
    }

    [Fact]
    public async Task A_scenarios_sites_sessions_and_teams_reach_the_service_and_no_case_leaves_its_site()
    {
        var organisation = new OrganisationParameters
        {
            Sites = 2,
            TeamShare = 0.5,
            CombinedShare = 0.3,
        };
        var scenario = ScenarioGenerator.Generate(Day with { Organisation = organisation, WaitingList = 300 }, seed: 1);
        var hospital = await PlayAsync(scenario, new() { ["Scheduling:Policy"] = "balanced", ["Scheduling:AddOns"] = "false" });

        var read = _reports.First(report => report.View.Snapshot.Published.Bookings.Count > 5).View.Snapshot;
        Assert.Equal(Theatres(hospital.Staging.Hospital), Theatres(read.Hospital));
        Assert.Contains(read.Cases, @case => @case.Team.Count > 0);
        Assert.Contains(read.Cases, @case => @case.OtherSpecialties.Count > 0);
        Assert.All(hospital.Surgeries, done => Assert.Equal(done.Case.Site, read.Hospital.Find(done.Theatre)!.Site));

        static IEnumerable<string> Theatres(Core.Model.Hospital hospital) =>
            hospital.Theatres.Select(theatre =>
                $"{theatre.Id} {theatre.Site} {string.Join(' ', theatre.Sessions.Select(each => each.Time))}"
            );
    }

    [Fact]
    public async Task A_day_of_a_log_is_played_under_its_own_names_and_times_and_everyone_is_treated()
    {
        var path = Path.Combine(Machine.Root, "examples", "synthetic-theatre-log.csv");
        var log = TheatreLog.Read(path, new());
        var date = new DateOnly(2025, 3, 3);
        var logged = log.Cases.Where(@case => @case.Date == date).ToList();

        var hospital = await PlayAsync(DemoDay.Of(log, path, date).Hospital, []);

        var morning = _reports.First(report => report.View.Snapshot.Published.Bookings.Count > 0).View.Snapshot;
        var booked = morning.Published.Bookings.Where(booking =>
            morning.Find(booking.Case)!.Kind == Core.Model.CaseKind.Elective
        );
        Assert.Equal(
            logged
                .Where(@case => !@case.IsNonElective)
                .Select(@case => $"{@case.Theatre} {@case.Surgeon} {@case.BookedStart:g}")
                .Order(),
            booked.Select(booking => Describe(booking, morning.Hospital)).Order()
        );
        Assert.Equal(
            logged.Select(@case => @case.Minutes).Order(),
            hospital.Surgeries.Select(done => done.End!.Value - done.Start).Order()
        );

        static string Describe(Core.Model.Booking booking, Core.Model.Hospital read) =>
            $"{read.NameOf(booking.Theatre)} {read.NameOf(booking.Surgeon)} {read.Calendar.Local(booking.Start).DateTime:g}";
    }

    void ICycleListener.Completed(CycleReport report) => _reports.Add(report);

    private Task<SandboxHospital> PlayAsync(Scenario scenario, Dictionary<string, string?> given) =>
        PlayAsync(new SandboxHospital(scenario, Staging.DefaultFirstDay, given["Scheduling:Policy"]!), given);

    private async Task<SandboxHospital> PlayAsync(SandboxHospital hospital, Dictionary<string, string?> given)
    {
        var cancellation = TestContext.Current.CancellationToken;
        var (clock, folder) = (new SetClock(hospital.Now.ToDateTimeOffset()), Directory.CreateTempSubdirectory("scsp-test-"));
        try
        {
            await using var server = await SandboxServer.StartAsync(hospital.Store, cancellation);
            var settings = DemoCommand.SettingsFor(hospital, server, folder.FullName, SettingSources.Merge(given));
            var listening = new ServiceCollection().AddSingleton<ICycleListener>(this);
            await using var services = CycleHost.Register(listening, settings, clock).BuildServiceProvider();
            var runner = services.GetRequiredService<CycleRunner>();
            await new DemoPlayer(hospital, clock).PlayAsync(runner, settings.Engine.Updates, cancellation);
            return hospital;
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }
}
