using Scsp.Core.Disruptions;

namespace Scsp.Core.Reactions;

/// <summary>Section 4.2's reactions: do nothing (R0), repair (R1, R1a, R1b) or reschedule everything (R2).</summary>
internal enum Reaction
{
    R0,
    R1,
    R1a,
    R1b,
    R2,
}

/// <summary>A disruption, and what was done about it.</summary>
/// <param name="Reaction">Null when none of the paper's reactions was drawn.</param>
internal sealed record Response(Disruption Disruption, Reaction? Reaction);
