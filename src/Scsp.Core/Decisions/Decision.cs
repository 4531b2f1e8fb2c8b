using Scsp.Core.Foresight;
using Scsp.Core.Model;
using Scsp.Core.Optimisation.Costs;
using Scsp.Core.Reactions;
using Scsp.Core.Steadiness;
using Scsp.Core.Time;

namespace Scsp.Core.Decisions;

/// <summary>What the engine made of one snapshot.</summary>
internal sealed record Decision
{
    /// <summary>False when the strategy saw no reason to update, and <see cref="Plan"/> is the published one.</summary>
    public bool IsUpdate { get; init; }

    /// <summary>The seed of this update's random choices.</summary>
    public long Seed { get; init; }

    /// <summary>What to publish. At its expected times it passed the rule checker. A case missing from it is flagged.</summary>
    public required Plan Plan { get; init; }

    /// <summary>The bookings that keep their published time and are expected a little later, at the later time.</summary>
    public IReadOnlyList<Booking> Slipped { get; init; } = [];

    /// <summary>By how many minutes a booking was allowed to slip.</summary>
    public int SlipMinutes { get; init; }

    public IReadOnlyList<Response> Responses { get; init; } = [];

    public IReadOnlyList<Change> Changes { get; init; } = [];

    public IReadOnlyList<Flag> Flags { get; init; } = [];

    /// <summary>What the optimiser weighed; null under the paper's strategies, and when there was no update.</summary>
    public CostComparison? Cost { get; init; }

    /// <summary>Whether the search met its cap on time. The plan is sound, but a replay may give another.</summary>
    public bool IsCutShort { get; init; }

    /// <summary>To be given back with the next snapshot, once this plan is published.</summary>
    public required EngineMemory Memory { get; init; }

    /// <summary>The plan at its expected times.</summary>
    public Plan Expected() => Slipped.Count == 0 ? Plan : Plan.With(Slipped);
}

/// <summary>A booking that is new or different.</summary>
/// <param name="Reason">"Theatre 4 is out of use; moved to Theatre 9, 10:15". It holds no patient detail.</param>
internal sealed record Change(Booking? Before, Booking After, string Reason)
{
    /// <summary>The end of the patient's window, which begins at the new start; null if it was not worked out.</summary>
    public Moment? LikelyBy { get; init; }
}

/// <summary>The little that the engine carries from one update to the next. Losing it loses no case.</summary>
/// <param name="Handled">The keys of disruptions that have had their reaction and are still in sight.</param>
/// <param name="Advice">The policy's advice at the last update.</param>
internal sealed record EngineMemory(Moment? LastUpdate, IReadOnlySet<string> Handled, IReadOnlyList<Flag> Advice)
{
    public static EngineMemory None { get; } = new(null, new HashSet<string>(), []);

    /// <summary>What patients were last told, where their bookings have since moved by too little to tell them again.</summary>
    public IReadOnlyList<Booking> Told { get; init; } = [];

    /// <summary>One for each booking that the engine has changed.</summary>
    public IReadOnlyList<MoveHistory> Moves { get; init; } = [];

    /// <summary>What has been learned of how emergencies arrive.</summary>
    public EmergencyRates Emergencies { get; init; } = EmergencyRates.None;

    /// <summary>Changes that were advised or offered and have not been published; null if there are none.</summary>
    public StandingAdvice? Standing { get; init; }
}
