using Scsp.Core.Decisions;
using Scsp.Core.Model;
using Scsp.Core.Reactions;
using Scsp.Simulation.Playing;
using Scsp.Simulation.Scenarios;

namespace Scsp.Simulation.Tests.Playing;

public class SimulatorTests
{
    public static MatrixTheoryData<string, bool> EveryPolicyWithAndWithoutAddOns => new(Policies.Names, [false, true]);

    public static TheoryData<string> Strategies => [.. PaperStrategies.Names];

    [Theory]
    [MemberData(nameof(EveryPolicyWithAndWithoutAddOns))]
    public void What_is_done_keeps_every_rule(string policy, bool addOns)
    {
        foreach (var scenario in new[] { Script.Eventful(1), Script.Eventful(2) })
        {
            var trace = Run(scenario, new() { Policy = policy }, new() { AddOns = addOns });
            Audit.Check(scenario, trace);
            Assert.Equal(addOns, RunMeasures.Of(scenario, trace).AddOns > 0);
        }
    }

    [Theory]
    [InlineData(0, 0, 0, 600)]
    [InlineData(40, 5, 30, 700)]
    [InlineData(0, 45, 900, 1439)]
    public void Other_hours_and_turnovers_keep_every_rule(int setup, int cleanup, int opens, int closes)
    {
        var scenario = Simulation.Generation.ScenarioGenerator.Generate(
            new()
            {
                Days = 2,
                Scale = 0.25,
                Setup = setup,
                Cleanup = cleanup,
                Opens = opens,
                Closes = closes,
            },
            seed: 3
        );
        Assert.All(PaperStrategies.Names, policy => Audit.Check(scenario, Run(scenario, new() { Policy = policy })));
    }

    [Fact]
    public void A_seed_repeats_and_another_differs()
    {
        string Played(long seed) => Run(Script.Eventful(1), new() { Policy = "UC", Seed = seed }).Untimed();
        Assert.Equal(Played(1), Played(1));
        Assert.NotEqual(Played(1), Played(2));
    }

    [Theory]
    [MemberData(nameof(Strategies))]
    public void Nothing_that_is_yet_to_happen_shapes_a_decision(string policy)
    {
        const int Noon = 1440 + 720;
        var (scenario, settings) = (Script.Eventful(4), new EngineSettings { Policy = policy });
        var real = Run(scenario, settings);
        var over = real.Surgeries.Where(done => done.End <= Noon).Select(done => done.Case).ToHashSet();
        var otherwise = Run(
            scenario with
            {
                Future = new(
                    [.. scenario.Future.Arrivals.Where(arrival => arrival.At <= Noon)],
                    scenario.Future.Durations.ToDictionary(
                        entry => entry.Key,
                        entry => entry.Value + (over.Contains(entry.Key) ? 0 : 50)
                    ),
                    scenario.Future.Cancellations.Where(entry => entry.Value <= Noon).ToDictionary(),
                    [.. scenario.Future.Breakdowns.Where(broken => broken.From <= Noon), new("OR01", Noon + 1, Noon + 600)]
                ),
            },
            settings
        );

        static string Morning(Trace trace) => new Trace([.. trace.Updates.Where(update => update.At <= Noon)], []).Untimed();
        Assert.Equal(Morning(real), Morning(otherwise));
        Assert.NotEqual(real.Lists(), otherwise.Lists());
    }

    [Fact]
    public void A_list_is_timed_an_hour_before_its_day_opens()
    {
        var update = Assert.Single(new Script(days: 2).Booked("a", day: 1).Booked("b", day: 1).Play().Updates, update =>
            update.Bookings.Count > 0
        );
        Assert.Equal(1440 + 420, update.At);
        Assert.Equal([new("a", "R1", "H1", 1440 + 495), new TraceBooking("b", "R1", "H1", 1440 + 585)], update.Bookings);
    }

    [Fact]
    public void An_overrun_is_learnt_a_quarter_of_an_hour_at_a_time()
    {
        var trace = new Script().Booked("a", takes: 80).Booked("b").Play();
        Assert.Equal(
            [(420, 585), (555, 600), (570, 615)],
            from update in trace.Updates
            from booking in update.Bookings
            where booking.Case == "b"
            select (update.At, booking.Start)
        );
        Assert.Equal("a R1 495-575, b R1 615-675", trace.Lists());
    }

    [Theory]
    [InlineData(100, "b R1 495-555")]
    [InlineData(480, "b R1 495-555")]
    [InlineData(481, "a R1 495-555, b R1 585-645")]
    public void A_cancellation_counts_until_setup_has_begun(int at, string expected) =>
        Assert.Equal(expected, new Script().Booked("a").Booked("b").Cancel("a", at).Play().Lists());

    [Fact]
    public void A_breakdown_moves_what_has_not_begun() =>
        Assert.Equal("a R1 495-555, b R2 585-645", new Script().Booked("a").Booked("b").Break("R1", 500, 1440).Play().Lists());

    [Theory]
    [InlineData("UC", "x R1 1416-1476")]
    [InlineData("UP2", "x R1 1425-1485")]
    [InlineData("UP4", "x R1 1875-1935")]
    [InlineData("UA", "x R1 1875-1935")]
    public void An_arrival_on_the_last_night_waits_for_its_strategy_and_is_still_treated(string policy, string expected) =>
        Assert.Equal(expected, new Script().Emergency("x", at: 1401).Play(policy).Lists());

    [Theory]
    [InlineData(true, "a R1 495-525, w R1 645-705")]
    [InlineData(false, "a R1 495-525")]
    public void An_add_on_gets_its_notice(bool addOns, string expected) =>
        Assert.Equal(expected, new Script().Booked("a", takes: 30).Waiting("w", notice: 120).Play(addOns: addOns).Lists());

    [Fact]
    public void An_add_on_keeps_its_notice_when_its_list_moves_up() =>
        Assert.Equal(
            "a R1 495-525, b R1 555-565, w R1 645-705",
            new Script().Booked("a", takes: 30).Booked("b", takes: 10).Waiting("w", notice: 120).Play().Lists()
        );

    [Fact]
    public void A_case_that_fits_nowhere_is_counted_and_the_run_ends()
    {
        var script = new Script().Booked("a").Emergency("x", at: 100, specialty: "unheard of");
        Assert.Equal(1, RunMeasures.Of(script.Scenario, script.Play()).Untreated);
    }

    [Fact]
    public void The_observer_sees_each_call_of_the_engine_on_the_chosen_date()
    {
        List<(Snapshot Snapshot, Decision Decision)> calls = [];
        var options = new SimulationOptions
        {
            FirstDay = new(2030, 1, 7),
            Observer = (snapshot, _, decision) => calls.Add((snapshot, decision)),
        };
        var trace = Run(new Script().Booked("a").Scenario, new() { Policy = "UC" }, options);
        Assert.Equal(
            ["2030-01-07T00:00Z", "2030-01-07T07:00Z", "2030-01-07T09:15Z"],
            calls.Select(call => call.Snapshot.Now.ToString())
        );
        Assert.Equal(trace.Updates.Count, calls.Count(call => call.Decision.IsUpdate));
    }

    private static Trace Run(Scenario scenario, EngineSettings settings, SimulationOptions? options = null) =>
        Simulator.Run(scenario, settings, options, TestContext.Current.CancellationToken);
}
