using Scsp.Core.Decisions;
using Scsp.Core.Model;
using Scsp.Simulation.Scenarios;

namespace Scsp.Simulation.Playing;

internal sealed record SimulationOptions
{
    /// <summary>Whether patients may be called from the waiting list. They may by default, as in the paper.</summary>
    public bool AddOns { get; init; } = true;

    /// <summary>The date of day 0, in UTC. Each update's seed derives from its time, so another date gives other draws.</summary>
    public DateOnly FirstDay { get; init; } = Staging.DefaultFirstDay;

    /// <summary>Sees each call of the engine, update or not: what went in, and what came out.</summary>
    public Action<Snapshot, EngineMemory, Decision>? Observer { get; init; }
}
