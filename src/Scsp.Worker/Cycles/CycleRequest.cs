using Scsp.Core.Decisions;
using Scsp.Fhir.Reading;
using Scsp.Storage.Decisions;

namespace Scsp.Worker.Cycles;

/// <summary>What a cycle is to do besides read the news and follow the update strategy.</summary>
/// <param name="Trigger">What started it, for metrics and traces.</param>
internal sealed record CycleRequest(string Trigger)
{
    /// <summary>Read everything afresh.</summary>
    public bool Reconcile { get; init; }

    /// <summary>Update the plan, whatever the strategy says.</summary>
    public bool Force { get; init; }

    /// <summary>The administrator who lets through what the brake holds.</summary>
    public string? ReleasedBy { get; init; }
}

/// <summary>What a cycle saw and did.</summary>
/// <param name="View">The hospital before the revision.</param>
/// <param name="Status">Advised or Written.</param>
internal sealed record CycleReport(HospitalView View, DecisionOutcome Outcome, DecisionStatus Status)
{
    /// <summary>False if it repeats advice already given, or nothing happened.</summary>
    public bool IsNews { get; init; }

    /// <summary>Why the brake is on, if it is.</summary>
    public string? Hold { get; init; }

    /// <summary>What the EHR would not take.</summary>
    public IReadOnlyList<string> Refusals { get; init; } = [];

    public Decision Decision => Outcome.Decision;
}
