using Scsp.Core.Disruptions;
using Scsp.Core.Foresight;
using Scsp.Core.Model;
using Scsp.Core.Optimisation.Costs;
using Scsp.Core.Planning;
using Scsp.Core.Reactions;
using Scsp.Core.Steadiness;
using Scsp.Core.Updates;

namespace Scsp.Core.Decisions;

/// <summary>A way of revising a plan. It keeps no state: the same update always gives the same proposal.</summary>
internal interface IPolicy
{
    UpdateStrategy Updates { get; }

    /// <summary>With no disruption, and other than at the start of the day, a feasible plan must come back unchanged.</summary>
    Proposal Revise(Update update);
}

/// <param name="Snapshot">Its published bookings stand at their expected times.</param>
/// <param name="Disruptions">What has happened since the last update.</param>
internal sealed record Update(Snapshot Snapshot, IReadOnlyList<Disruption> Disruptions, bool IsStartOfDay, long Seed)
{
    /// <inheritdoc cref="EngineMemory.Told"/>
    public IReadOnlyList<Booking> Told { get; init; } = [];

    /// <inheritdoc cref="EngineMemory.Moves"/>
    public IReadOnlyList<MoveHistory> Moves { get; init; } = [];

    /// <inheritdoc cref="EngineMemory.Advice"/>
    public IReadOnlyList<Flag> Advice { get; init; } = [];

    /// <inheritdoc cref="EngineMemory.Emergencies"/>
    public EmergencyRates Emergencies { get; init; } = EmergencyRates.None;

    /// <summary>The bookings at the times that were really published; null if none has slipped.</summary>
    public Plan? Promised { get; init; }
}

/// <summary>A policy's answer, not yet checked.</summary>
/// <param name="Causes">Why cases moved, such as "Theatre 4 is out of use".</param>
internal sealed record Proposal(Plan Plan, IReadOnlyDictionary<CaseId, string> Causes, IReadOnlyList<Response> Responses)
{
    /// <summary>The policy's own advice. Unplaced cases and missed deadlines are flagged by the engine.</summary>
    public IReadOnlyList<Flag> Advice { get; init; } = [];

    public CostComparison? Cost { get; init; }

    public bool IsCutShort { get; init; }

    /// <summary>Whether today's times were given afresh, so that earlier ones are to be forgotten.</summary>
    public bool IsResequenced { get; init; }

    /// <summary>With another plan, and the causes of what is different in it.</summary>
    public Proposal With(Plan plan, IEnumerable<KeyValuePair<CaseId, string>> causes) =>
        this with { Plan = plan, Causes = causes.UnionBy(Causes, cause => cause.Key).ToDictionary() };

    public static Proposal From(Draft draft, IReadOnlyList<Response> responses) =>
        new(new Plan([.. draft.Bookings]), draft.Causes, responses);
}
