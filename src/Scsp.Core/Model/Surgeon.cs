using Scsp.Core.Time;

namespace Scsp.Core.Model;

/// <param name="Available">Sorted, separate windows in which a setup may begin. A case may run on past a window's end.</param>
internal sealed record Surgeon(SurgeonId Id, string Name, IReadOnlyList<Window> Available)
{
    /// <summary>Leave and the like. No part of a case may fall in it.</summary>
    public IReadOnlyList<Window> Away { get; init; } = [];

    /// <summary>Where they work; empty if anywhere.</summary>
    public IReadOnlyList<SiteId> Sites { get; init; } = [];

    /// <summary>
    /// They go from one theatre to another without waiting for setup or cleaning, so a case holds them only from the start
    /// to the end of its surgery.
    /// </summary>
    public bool Alternates { get; init; }

    public bool WorksAt(SiteId? site) => site is not { } known || Sites.Count == 0 || Sites.Contains(known);

    /// <summary>Whether they may take a case into a theatre without leaving their sites.</summary>
    public bool MayEnter(Theatre theatre, Case @case) => WorksAt(@case.Site) && WorksAt(theatre.SiteFor(@case));
}
