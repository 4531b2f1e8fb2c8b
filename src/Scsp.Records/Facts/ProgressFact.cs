using Scsp.Core.Time;

namespace Scsp.Records.Facts;

/// <summary>An Encounter in a theatre, or a Procedure.</summary>
/// <param name="IsOver">True even if no end is given.</param>
/// <param name="Performers">The surgeon first, if one is marked.</param>
internal sealed record ProgressFact(
    IReadOnlyList<ResourceKey> Appointments,
    IReadOnlyList<ResourceKey> Orders,
    ResourceKey? Location,
    Moment? Start,
    Moment? End,
    bool IsOver,
    IReadOnlyList<ResourceKey> Performers
) : Fact
{
    public ResourceKey? Patient { get; init; }

    /// <summary>Those of the performers who are at the table, and not just the patient's doctors.</summary>
    public IReadOnlyList<ResourceKey> Team { get; init; } = [];

    /// <summary>Its start is that of the whole Encounter, which may be a visit or an admission and not the surgery.</summary>
    public bool HasLooseStart { get; init; }

    /// <summary>Digests of a Procedure's codes.</summary>
    public Codes Procedure { get; init; } = Codes.None;

    /// <summary>A Procedure whose category is surgery.</summary>
    public bool IsSurgical { get; init; }

    /// <summary>What is wrong with its times. Those that cannot be believed are null.</summary>
    public string? Fault { get; init; }

    public bool IsEncounter => Key.Type == "Encounter";
}
