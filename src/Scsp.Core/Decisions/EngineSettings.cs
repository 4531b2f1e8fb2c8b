using System.Text.Json.Serialization;

namespace Scsp.Core.Decisions;

/// <summary>All that shapes a decision besides the snapshot. The defaults are those of a simulation.</summary>
internal sealed record EngineSettings
{
    public const int MostSlipMinutes = 15;

    /// <summary>The live service's <see cref="FreezeMinutes"/>, unless it is set.</summary>
    public const int LiveFreezeMinutes = 30;

    /// <summary>One of <see cref="Policies.Names"/>, in any case.</summary>
    public string Policy { get; init; } = Policies.Default;

    /// <summary>Each update's seed derives from this and the time.</summary>
    public long Seed { get; init; } = 1;

    /// <summary>Replaces rows of Table 2 under the paper's strategies: { "D3": { "R1a": 0.75, "R2": 0.25 } }.</summary>
    public Dictionary<string, Dictionary<string, double>> Reactions { get; init; } = [];

    /// <summary>
    /// Whether a non-elective that would miss its deadline forces an update, and goes ahead of less urgent cases.
    /// </summary>
    public bool ProtectDeadlines { get; init; }

    /// <summary>Whether sound lists are drawn up afresh at the start of the day.</summary>
    public bool ResequenceAtStartOfDay { get; init; }

    /// <summary>
    /// Replaces weights of the optimiser, by the names of <see cref="Optimisation.Costs.CostTerm"/>: { "Overtime": 2 }.
    /// </summary>
    public Dictionary<string, double> Weights { get; init; } = [];

    /// <summary>
    /// The optimiser holds a booking that starts within so many minutes, unless it cannot stand. From 0 to 1440.
    /// </summary>
    public int FreezeMinutes { get; init; }

    /// <summary>
    /// A case that will start up to so many minutes late keeps its published time. From 0 to 15. If null, it is 15 under the
    /// optimiser and 0 under the paper's strategies. The brake sets it, to keep the slips of the policy that it stands in for.
    /// </summary>
    [JsonInclude]
    internal int? SlipMinutes { get; init; }

    /// <summary>
    /// How many moves the optimiser tries for each case that an update touches. From 0, the simple repair, to 100,000.
    /// </summary>
    public int SearchEffort { get; init; } = 240;

    /// <summary>A safety net: the search stops after so long, with the best that it has. From 0.001 to 600.</summary>
    public double SearchSeconds { get; init; } = 10;

    /// <summary>A list that will probably end more than so many minutes after closing is flagged. From 0 to 1440.</summary>
    public int OvertimeToleranceMinutes { get; init; } = 60;

    /// <summary>With the live service's deadline protection, and its freeze unless one is set.</summary>
    public EngineSettings AsLive() =>
        this with { ProtectDeadlines = true, FreezeMinutes = FreezeMinutes > 0 ? FreezeMinutes : LiveFreezeMinutes };

    /// <exception cref="ScspException">A number is out of range.</exception>
    internal void Validate()
    {
        Require(nameof(FreezeMinutes), FreezeMinutes, 0, 1440);
        Require(nameof(SearchEffort), SearchEffort, 0, 100_000);
        Require(nameof(SearchSeconds), SearchSeconds, 0.001, 600);
        Require(nameof(OvertimeToleranceMinutes), OvertimeToleranceMinutes, 0, 1440);
    }

    private static void Require(string name, double value, double least, double most)
    {
        if (!(least <= value && value <= most))
        {
            throw new ScspException($"Scheduling:{name} is {value}, and must be from {least} to {most}.");
        }
    }
}
