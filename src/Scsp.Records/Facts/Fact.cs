using Scsp.Core.Time;

namespace Scsp.Records.Facts;

/// <summary>What one entry of the record says, checked once when it is read, so that nothing later can throw on it.</summary>
internal abstract record Fact
{
    public ResourceKey Key { get; init; }

    public string? Version { get; init; }

    /// <summary>By the source's own clock, so it is good only for telling which of two entries was written later.</summary>
    public DateTimeOffset? Updated { get; init; }

    /// <summary>Our identifier, on an entry that we created.</summary>
    public string? OurId { get; init; }

    /// <summary>Each <see cref="Alias"/> by which another entry may refer to this one.</summary>
    public IReadOnlyList<string> Aliases { get; init; } = [];
}

/// <summary>An entry that concerns us and cannot be used.</summary>
/// <param name="Mentions">Whatever it refers to, which must be handled with care.</param>
internal sealed record SetAside(string Reason, IReadOnlyList<ResourceKey> Mentions) : Fact
{
    /// <summary>An order that may well be an emergency.</summary>
    public bool IsUrgent { get; init; }
}

/// <param name="IsLapsed">We closed it because the need passed, so we may open it again.</param>
internal sealed record TaskFact(bool IsOpen, bool IsLapsed, string? Description) : Fact;

/// <summary>Our List of a ward's expected arrivals.</summary>
internal sealed record WardListFact(IReadOnlyList<ExpectedStay> Stays) : Fact;

internal sealed record ExpectedStay(ResourceKey? Order, Window Time, string? Stage);
