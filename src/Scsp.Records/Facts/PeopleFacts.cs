using Scsp.Core.Time;

namespace Scsp.Records.Facts;

internal sealed record PersonFact(string? Name) : Fact
{
    public bool IsActive { get; init; } = true;

    /// <summary>Their identifiers as <c>system|value</c>, by which their bookings can be searched for.</summary>
    public IReadOnlyList<string> Identifiers { get; init; } = [];
}

/// <param name="Hours">Null when the role gives none, which means opening hours.</param>
internal sealed record RoleFact(
    ResourceKey Practitioner,
    string? Name,
    bool IsActive,
    Codes Specialties,
    Window Period,
    IReadOnlyList<WeeklyHours>? Hours,
    IReadOnlyList<Window> Away
) : Fact
{
    /// <summary>The codes of a role that is not a doctor's, such as a nurse's. Null if it is one, or gives no code.</summary>
    public string? OtherProfession { get; init; }

    /// <summary>Its locations and then its organisation, which tell its site.</summary>
    public IReadOnlyList<ResourceKey> Places { get; init; } = [];
}

/// <summary>A patient whom we have asked about.</summary>
/// <param name="Born">Null unless children go early.</param>
internal sealed record PatientFact(DateOnly? Born) : Fact
{
    public bool HasDied { get; init; }

    /// <summary>Other entries for the same person.</summary>
    public IReadOnlyList<ResourceKey> Links { get; init; } = [];
}

/// <summary>An active Flag that bears on list order.</summary>
internal sealed record AlertFact(ResourceKey Patient, Codes Codes, Window Period) : Fact;
