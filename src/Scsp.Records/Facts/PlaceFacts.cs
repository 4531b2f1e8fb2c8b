using Scsp.Core.Time;

namespace Scsp.Records.Facts;

internal enum PlaceKind
{
    Unstated,

    /// <summary>A hospital or campus.</summary>
    Site,

    /// <summary>A wing, a floor, a ward or a room: too small to be a site.</summary>
    Indoors,
}

internal record LocationFact(string Name) : Fact
{
    public ResourceKey? PartOf { get; init; }

    public ResourceKey? Organization { get; init; }

    public PlaceKind Kind { get; init; }

    /// <summary>Its identifiers as <c>system|value</c>, by which its bookings can be searched for.</summary>
    public IReadOnlyList<string> Identifiers { get; init; } = [];

    /// <summary>Why it is not one of our theatres, although the record calls it a theatre. Null for any other place.</summary>
    public TheatreExclusion? Exclusion { get; init; }
}

internal enum TheatreExclusion
{
    /// <summary>It stands for a class of rooms, or contains theatres.</summary>
    Group,

    /// <summary>The settings leave it to someone else.</summary>
    NotOurs,
}

internal sealed record TheatreFact(string Name, bool IsOutOfUse) : LocationFact(Name)
{
    /// <summary>Null if it gives none.</summary>
    public IReadOnlyList<WeeklyHours>? Hours { get; init; }
}

internal sealed record ServiceFact(bool IsActive, Codes Specialties, IReadOnlyList<ResourceKey> Locations) : Fact
{
    /// <summary>Null if it gives none.</summary>
    public IReadOnlyList<WeeklyHours>? Hours { get; init; }

    public IReadOnlyList<Window> Away { get; init; } = [];
}

/// <param name="Type">Its key in <c>Hospital:Equipment</c>.</param>
internal sealed record DeviceFact(string Name, string Type, bool IsOutOfUse) : Fact
{
    /// <summary>Where it is kept and who owns it, either of which may tell its site.</summary>
    public IReadOnlyList<ResourceKey> Places { get; init; } = [];
}
