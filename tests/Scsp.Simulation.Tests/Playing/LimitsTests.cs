using Scsp.Core;
using Scsp.Core.Decisions;
using Scsp.Simulation.Generation;
using Scsp.Simulation.Playing;
using Scsp.Simulation.Scenarios;

namespace Scsp.Simulation.Tests.Playing;

public class LimitsTests
{
    private static readonly LimitParameters Tight = new()
    {
        RecoveryBeds = 6,
        EveningTheatres = 12,
        NightTheatres = 9,
        IntensiveCareBeds = 15,
    };

    private static readonly string Sound = ScenarioFile.ToJson(
        new Script
        {
            Limits = new()
            {
                Anaesthetists = [new("A1", [new(0, 900)], [])],
                Equipment = [new("D1", "robot", 30, [])],
                StaffedTheatres = [new(480, 2), new(1080, 1)],
                Recovery = new(1, 60, []),
            },
        }
            .Booked("a")
            .Scenario
    );

    public static TheoryData<string> EveryPolicy => [.. Policies.Names];

    [Theory]
    [MemberData(nameof(EveryPolicy))]
    public void What_is_done_keeps_every_limit(string policy)
    {
        var scenario = Script.Eventful(1, Tight);
        var trace = Simulator.Run(scenario, new() { Policy = policy }, cancellation: TestContext.Current.CancellationToken);
        Audit.Check(scenario, trace);
        new LimitsAudit(scenario, trace).Check();
        Assert.Contains(trace.Surgeries, done => done.Left is not null);
    }

    [Fact]
    public void A_patient_who_ends_early_with_no_bed_free_keeps_the_room()
    {
        var script = new Script { Limits = new() { Recovery = new(1, 30, [new(400, 550)]) } }
            .Booked("a", takes: 20)
            .Booked("b");
        var trace = script.Play();
        Assert.Equal(("a R1 495-515, b R1 580-640", 550), (trace.Lists(), trace.Surgeries[0].Left));
        Assert.Equal(0.58, RunMeasures.Of(script.Scenario, trace).BedWaitHours);
    }

    [Fact]
    public void A_patient_who_has_left_the_room_still_has_the_bed() =>
        Assert.Equal(
            "a R1 495-555, b R1 795-855",
            new Script { Limits = new() { Recovery = new(1, 300, []) } }
                .Booked("a")
                .Booked("b")
                .Play()
                .Lists()
        );

    [Fact]
    public void Limits_that_are_off_change_nothing_whatever_cases_ask_for()
    {
        var (plain, limited) = (
            Script.Eventful(1),
            Script.Eventful(
                1,
                new()
                {
                    EarlyShare = 0,
                    InfectiousShare = 0,
                    UnfastedShare = 0,
                }
            )
        );
        string Play(Scenario scenario) => Simulator.Run(scenario, new() { Policy = "UC" }).Untimed();
        Assert.Equal(Play(plain), Play(limited with { Limits = null }));
        Assert.NotEqual(Play(plain), Play(limited));
    }

    [Fact]
    public void What_is_written_reads_back_the_same()
    {
        var json = ScenarioFile.ToJson(Script.Eventful(1, new()));
        Assert.Equal(json, ScenarioFile.ToJson(ScenarioFile.Parse(json)));
        Assert.DoesNotContain("limits", ScenarioFile.ToJson(Script.Eventful(1)), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("\"recovery\"", "\"recoveryBeds\"", "limits.recoveryBeds is not a field. Use anaesthetists, equipment,")]
    [InlineData("\"beds\":1", "\"beds\":-1", "limits.recovery.beds must be from 0 to 5000, but is -1.")]
    [InlineData("\"A1\"", "\"H1\"", "limits.anaesthetists[0].id is 'H1', which is used twice.")]
    [InlineData("\"from\":1080", "\"from\":480", "limits.staffedTheatres has two entries from the same minute.")]
    [InlineData(
        "\"dueDay\"",
        "\"equipment\":[\"laser\"],\"dueDay\"",
        "cases[0].equipment[0] is 'laser', which is the type of nothing in"
    )]
    [InlineData(
        "\"dueDay\"",
        "\"place\":\"first\",\"dueDay\"",
        "cases[0].place must be one of any, last, early, but is \"first\"."
    )]
    public void A_fault_is_named_with_its_path(string sound, string faulty, string message) =>
        Assert.StartsWith(message, Assert.Throws<ScspException>(() => ScenarioFile.Parse(Sound.Replace(sound, faulty))).Message);
}
