namespace Scsp.Admissions;

/// <summary>How long the planner searches. It counts moves, so that the same problem and budget give the same plan.</summary>
internal sealed record SearchBudget
{
    public long Seed { get; init; } = 1;

    /// <summary>The moves that each search tries for each patient who could be given a date.</summary>
    public int MovesPerPatient { get; init; } = 3000;

    /// <summary>Independent searches, of which the best is kept. Each takes a thread.</summary>
    public int Searches { get; init; } = 1;

    /// <summary>A search that falls behind this hurries, so as to end in time with a finished plan. Null for no limit.</summary>
    public TimeSpan? TimeLimit { get; init; }
}
