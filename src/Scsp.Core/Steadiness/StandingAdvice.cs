using Scsp.Core.Decisions;

namespace Scsp.Core.Steadiness;

/// <summary>Changes that people have been shown, and have not yet made.</summary>
/// <param name="Handled">The keys of the disruptions that they answer.</param>
internal sealed record StandingAdvice(IReadOnlyList<Change> Changes, IReadOnlySet<string> Handled)
{
    /// <summary>What to remember after a decision that is shown and not published.</summary>
    /// <param name="before">The memory with which it was made.</param>
    public static EngineMemory Remember(Decision decision, EngineMemory before) =>
        decision.Changes.Count == 0
            ? decision.Memory
            : before with { Standing = new(decision.Changes, decision.Memory.Handled) };
}
