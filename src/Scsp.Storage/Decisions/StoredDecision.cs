using Scsp.Core.Decisions;
using Scsp.Core.Disruptions;
using Scsp.Core.Model;
using Scsp.Core.Reactions;
using Scsp.Core.Time;

namespace Scsp.Storage.Decisions;

internal enum DecisionStatus
{
    /// <summary>Shown and not written.</summary>
    Advised,

    /// <summary>Stopped by the brake.</summary>
    Held,

    /// <summary>In the outbox.</summary>
    Sending,

    Written,

    /// <summary>Overtaken or cut short. Part of it may have been written, and the rest was planned again.</summary>
    Interrupted,
}

/// <summary>All that the engine was given, so that the decision can be made again.</summary>
internal sealed record DecisionInputs(Snapshot Snapshot, EngineMemory Memory, EngineSettings Settings, bool Force)
{
    public Decision Decide() => new Engine(Settings).Decide(Snapshot, Memory, Force);
}

/// <summary>One Appointment's change, which may be one that the engine has no part in, such as cancelling it.</summary>
internal sealed record BookingChange(CaseId Case, string Appointment, string Reason);

/// <param name="Flags">Those of the records as well as those of the plan.</param>
internal sealed record DecisionOutcome(Decision Decision, IReadOnlyList<BookingChange> Changes, IReadOnlyList<Flag> Flags)
{
    /// <summary>The disruptions worth telling a person: each once, and without the conflicts that a breakdown or overrun explains.</summary>
    public IEnumerable<Response> Headlines()
    {
        var isExplained = Decision.Responses.Any(response => response.Disruption.Kind is DisruptionKind.Breakdown or DisruptionKind.Overrun);
        return Decision.Responses
            .Where(response => !isExplained || response.Disruption.Kind != DisruptionKind.Conflict)
            .DistinctBy(response => response.Disruption.Description);
    }
}

internal sealed record StoredDecision(long Id, Moment At, string Policy, DecisionStatus Status, DecisionOutcome Outcome);
