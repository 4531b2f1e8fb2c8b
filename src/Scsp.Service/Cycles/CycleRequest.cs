using Scsp.Core.Decisions;
using Scsp.Fhir.Mirroring;
using Scsp.Records.Reading;
using Scsp.Service.Approval;
using Scsp.Service.Requests;
using Scsp.Storage.Decisions;

namespace Scsp.Service.Cycles;

/// <summary>What a cycle is to do besides read the news and follow the update strategy.</summary>
/// <param name="Trigger">What started it, for metrics and traces.</param>
internal sealed record CycleRequest(string Trigger)
{
    /// <summary>Read everything afresh, within the cycle.</summary>
    public bool Reconcile { get; init; }

    /// <summary>Take in what was read afresh beside the cycles.</summary>
    public Survey? Survey { get; init; }

    /// <summary>The EHR has said that there is news, so whatever reading can wait for the next poll does.</summary>
    public bool IsPressing { get; init; }

    /// <summary>Update the plan, whatever the strategy says.</summary>
    public bool Force { get; init; }

    /// <summary>The administrator who lets through what the brake holds.</summary>
    public string? ReleasedBy { get; init; }

    /// <summary>What a person wants done before anything is decided.</summary>
    public PendingRequest? Pending { get; init; }
}

/// <summary>What a cycle saw and did.</summary>
/// <param name="View">The hospital before the revision.</param>
/// <param name="Status">Written, or else Advised, as is the recommended option while it waits for approval.</param>
internal sealed record CycleReport(HospitalView View, DecisionOutcome Outcome, DecisionStatus Status)
{
    /// <summary>False if it repeats advice already given, or nothing happened.</summary>
    public bool IsNews { get; init; }

    /// <summary>Why the brake is on, if it is.</summary>
    public string? Hold { get; init; }

    /// <summary>What the EHR would not take.</summary>
    public IReadOnlyList<string> Refusals { get; init; } = [];

    /// <summary>What the server was found to lack, and what is done instead.</summary>
    public IReadOnlyList<string> Notices { get; init; } = [];

    /// <summary>The hospital as the cycle left it.</summary>
    public HospitalView After { get; init; } = View;

    /// <summary>What a coordinator may accept, the recommended option first.</summary>
    public IReadOnlyList<Option> Options { get; init; } = [];

    /// <summary>Who turned down the last options, for as long as no others are sought.</summary>
    public string? RejectedBy { get; init; }

    /// <summary>The non-electives that have waited too long for approval. Each is flagged too.</summary>
    public IReadOnlyList<Flag> Escalations { get; init; } = [];

    public Decision Decision => Outcome.Decision;
}
