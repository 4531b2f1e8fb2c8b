using Scsp.Core.Limits;

namespace Scsp.Simulation.Scenarios;

/// <summary>What a scenario's hospital is short of, besides rooms and surgeons. A limit that is null is off.</summary>
internal sealed record ScenarioLimits
{
    public IReadOnlyList<ScenarioAnaesthetist>? Anaesthetists { get; init; }

    public IReadOnlyList<ScenarioDevice>? Equipment { get; init; }

    public IReadOnlyList<ScenarioStaffing>? StaffedTheatres { get; init; }

    public ScenarioWard? Recovery { get; init; }

    public ScenarioWard? IntensiveCare { get; init; }

    /// <summary>Whether any limit is on of which each site has its own share.</summary>
    public bool HasPools() => StaffedTheatres is not null || Recovery is not null || IntensiveCare is not null;
}

/// <param name="Available">When a setup may begin.</param>
/// <param name="Away">No case is planned into these.</param>
internal sealed record ScenarioAnaesthetist(string Id, IReadOnlyList<ScenarioShift> Available, IReadOnlyList<ScenarioShift> Away);

/// <param name="Type">What cases ask for, such as "robot".</param>
/// <param name="Turnaround">Minutes to move or clean it after each case.</param>
internal sealed record ScenarioDevice(string Id, string Type, int Turnaround, IReadOnlyList<ScenarioShift> OutOfUse);

/// <summary>From this minute of every day, so many rooms may run at once.</summary>
internal sealed record ScenarioStaffing(int From, int Theatres)
{
    internal StaffingLevel Level() => new(TimeOnly.MinValue.AddMinutes(From), Theatres);
}

/// <param name="Minutes">The stay of a patient whose case gives none.</param>
/// <param name="Occupied">Each takes one bed for a patient who does not come from these rooms.</param>
internal sealed record ScenarioWard(int Beds, int Minutes, IReadOnlyList<ScenarioShift> Occupied);

internal enum ScenarioWardName
{
    Recovery,
    IntensiveCare,
    None,
}
