namespace Scsp.Core.Decisions;

/// <summary>All that shapes a decision besides the snapshot. The defaults are those of a simulation.</summary>
public sealed record EngineSettings
{
    /// <summary>One of <see cref="Policies.Names"/>, in any case.</summary>
    public string Policy { get; init; } = Policies.Default;

    /// <summary>Each update's seed derives from this and the time.</summary>
    public long Seed { get; init; } = 1;

    /// <summary>Replaces rows of Table 2 under the paper's strategies: { "D3": { "R1a": 0.75, "R2": 0.25 } }.</summary>
    public Dictionary<string, Dictionary<string, double>> Reactions { get; init; } = [];

    /// <summary>Whether a non-elective that would miss its deadline forces an update, and goes ahead of less urgent cases.</summary>
    public bool ProtectDeadlines { get; init; }

    /// <summary>Whether Algorithm 1 reorders sound lists at the start of the day.</summary>
    public bool ResequenceAtStartOfDay { get; init; }
}
