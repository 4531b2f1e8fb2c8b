using System.Text.Json;
using Scsp.Core;
using Scsp.Core.Decisions;
using Scsp.Simulation.Generation;
using Scsp.Simulation.Playing;
using Scsp.Simulation.Scenarios;
using Scsp.Simulation.Tuning;

namespace Scsp.Simulation.Tests.Tuning;

public class TunerTests
{
    private static readonly Scenario Day = ScenarioGenerator.Generate(new() { Days = 1, Scale = 0.4 }, seed: 1);
    private static readonly TuningOptions Brief = new()
    {
        Policy = "UP4",
        Iterations = 30,
        Runs = 2,
    };
    private static readonly TuningResult Result = new Tuner([Day], Brief).Tune();

    [Fact]
    public void It_learns_that_add_ons_raise_utilisation()
    {
        Assert.True(Result.Steps[^1].Best > Result.Steps[0].Mean);
        Assert.True(Result.Reactions["D6"]["R0"] < 1);
        Assert.All(Result.Reactions.Values, row => Assert.Equal(1, row.Values.Sum(), 0.001));
    }

    [Fact]
    public void It_stays_with_a_disruption_while_that_pays_and_then_moves_on()
    {
        Assert.Equal("D1", Result.Steps[1].Disruption);
        Assert.All(Result.Steps.Zip(Result.Steps.Skip(1), Result.Steps.Skip(2)), steps =>
            Assert.Equal(
                steps.Second.Mean > steps.First.Best
                    ? steps.Second.Disruption
                    : $"D{((steps.Second.Disruption[1] - '0') % 7) + 1}",
                steps.Third.Disruption
            )
        );
    }

    [Fact]
    public void Its_settings_play_as_well_as_it_said()
    {
        var settings = JsonDocument
            .Parse(Result.ToSettingsJson())
            .RootElement.GetProperty("Scheduling")
            .Deserialize<EngineSettings>()!;
        var played = Enumerable
            .Range(0, Brief.Runs)
            .Select(run => Simulator.Run(Day, settings with { Seed = SeededRandom.Derive(Brief.Seed, run) }));
        Assert.Equal(Result.Steps[^1].Best, played.Average(trace => RunMeasures.Of(Day, trace).UtilisationHours), 0.0001);
    }

    [Fact]
    public void Overtime_is_tuned_downwards()
    {
        var steps = new Tuner([Day], Brief with { Objective = Measure.Overtime }).Tune().Steps;
        Assert.Equal(steps.Min(step => step.Mean), steps[^1].Best);
        Assert.True(steps[^1].Best < steps[0].Mean);
    }

    [Fact]
    public void A_seed_repeats() => Assert.Equal(Result.ToSettingsJson(), new Tuner([Day], Brief).Tune().ToSettingsJson());
}
