using System.Diagnostics;
using Scsp.Core.Decisions;
using Scsp.Core.Time;
using Scsp.Simulation.Scenarios;

namespace Scsp.Simulation.Playing;

/// <summary>
/// Plays a scenario against the engine that the live service uses. The engine is handed only snapshots, whose types
/// have no place for the future, and its assembly cannot name a scenario.
/// </summary>
internal static class Simulator
{
    /// <exception cref="Core.ScspException">A setting is wrong.</exception>
    public static Trace Run(
        Scenario scenario,
        EngineSettings settings,
        SimulationOptions? options = null,
        CancellationToken cancellation = default
    )
    {
        options ??= new SimulationOptions();
        var engine = new Engine(settings);
        var staging = new Staging(scenario, options.FirstDay);
        var world = new World(scenario, staging, options.AddOns);
        var memory = EngineMemory.None;
        List<TraceUpdate> updates = [];
        var now = staging.At(0);
        var tick = staging.At(0);
        while (true)
        {
            cancellation.ThrowIfCancellationRequested();
            if (world.AdvanceTo(now) | now == tick)
            {
                var snapshot = world.Snapshot();
                var began = Stopwatch.GetTimestamp();
                var decision = engine.Decide(snapshot, memory);
                var took = Stopwatch.GetElapsedTime(began);
                options.Observer?.Invoke(snapshot, memory, decision);
                memory = decision.Memory;
                tick = engine.Updates.NextAfter(now, staging.Hospital.Calendar);
                world.Expect(decision.Slipped);
                if (decision.IsUpdate)
                {
                    world.Publish(decision.Plan);
                    var bookings = decision.Changes.Select(change => TraceBooking.Of(change.After, staging));
                    updates.Add(new TraceUpdate(staging.MinuteOf(now), Math.Round(took.TotalMilliseconds, 3), [.. bookings]));
                }
            }

            world.BeginSetups();
            if (world.IsOver(nextUpdate: tick))
            {
                return new Trace(updates, world.Done);
            }

            now = Moment.Min(world.NextEvent(), tick);
        }
    }
}
