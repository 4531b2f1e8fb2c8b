namespace Scsp.Simulation.Scenarios;

/// <summary>
/// A hospital, its lists, and what is going to happen to them. Times are minutes from 00:00 on day 0, a Monday.
/// </summary>
internal sealed record Scenario
{
    public const int MinutesPerDay = 1440;

    /// <summary>How many days have arrivals. Surgery may go on after the last.</summary>
    public required int Days { get; init; }

    /// <summary>The minute of every day at which theatres open.</summary>
    public required int Opens { get; init; }

    public required int Closes { get; init; }

    /// <summary>The days on which add-ons may be booked.</summary>
    public required IReadOnlyList<int> ElectiveDays { get; init; }

    public required IReadOnlyList<ScenarioRoom> Rooms { get; init; }

    public required IReadOnlyList<ScenarioSurgeon> Surgeons { get; init; }

    public ScenarioLimits? Limits { get; init; }

    /// <summary>The cases that are known at the outset.</summary>
    public required IReadOnlyList<ScenarioCase> Cases { get; init; }

    public required ScenarioFuture Future { get; init; }

    /// <summary>The cases known at the outset, then those that arrive.</summary>
    public IEnumerable<ScenarioCase> AllCases() => Cases.Concat(Future.Arrivals);
}

/// <param name="Reserved">Kept for non-electives in the first plan.</param>
internal sealed record ScenarioRoom(string Id, IReadOnlyList<string> Specialties, bool Reserved)
{
    /// <summary>Null if it serves every site.</summary>
    public string? Site { get; init; }

    /// <summary>Its own opening hours, on all days; null for the scenario's.</summary>
    public IReadOnlyList<ScenarioShift>? Hours { get; init; }

    /// <summary>When a setup may begin; null if at any time.</summary>
    public IReadOnlyList<ScenarioShift>? Available { get; init; }

    public IReadOnlyList<ScenarioSession>? Sessions { get; init; }
}

/// <summary>Time in a room that belongs to some surgeons or specialties.</summary>
internal sealed record ScenarioSession(int From, int To)
{
    public IReadOnlyList<string>? Surgeons { get; init; }

    public IReadOnlyList<string>? Specialties { get; init; }

    /// <summary>The minute from which it is open to all; null if it never is.</summary>
    public int? Release { get; init; }
}

/// <param name="Available">When a setup may begin.</param>
internal sealed record ScenarioSurgeon(string Id, IReadOnlyList<ScenarioShift> Available)
{
    /// <summary>Where they work; null if anywhere.</summary>
    public IReadOnlyList<string>? Sites { get; init; }

    /// <summary>True if they go between rooms without waiting for setup or cleaning.</summary>
    public bool? Alternates { get; init; }
}

/// <summary>Half-open.</summary>
internal readonly record struct ScenarioShift(int From, int To);

/// <summary>What a policy learns only as it happens.</summary>
/// <param name="Durations">Each case's real minutes of surgery, by id.</param>
/// <param name="Cancellations">When cases are cancelled, by id. One whose setup has begun by then goes ahead.</param>
internal sealed record ScenarioFuture(
    IReadOnlyList<ScenarioCase> Arrivals,
    IReadOnlyDictionary<string, int> Durations,
    IReadOnlyDictionary<string, int> Cancellations,
    IReadOnlyList<Breakdown> Breakdowns
);

/// <summary>A room is out of use from one minute until just before another. Both become known at the first.</summary>
internal sealed record Breakdown(string Room, int From, int To);
