using Scsp.Core.Time;

namespace Scsp.Core.Model;

internal sealed record Theatre(TheatreId Id, string Name)
{
    /// <summary>What the theatre is equipped for; null when it takes any specialty.</summary>
    public IReadOnlySet<Specialty>? Specialties { get; init; }

    /// <summary>Offered to non-electives first (Algorithm 1).</summary>
    public bool Reserved { get; init; }

    /// <summary>When it is out of use. No case may hold it then.</summary>
    public IReadOnlyList<Window> Closed { get; init; } = [];

    /// <summary>Null if it is not known, in which case it serves every site.</summary>
    public SiteId? Site { get; init; }

    /// <summary>Its own opening hours, sorted and separate, outside which time is overtime. Null for the hospital's.</summary>
    public IReadOnlyList<Window>? Hours { get; init; }

    /// <summary>Sorted, separate windows in which a setup may begin. As with a surgeon, a case may run on past one's end.</summary>
    public IReadOnlyList<Window> Available { get; init; } = [Window.Always];

    /// <summary>In order of start.</summary>
    public IReadOnlyList<Session> Sessions { get; init; } = [];

    /// <summary>A case of no stated specialty may go anywhere.</summary>
    public bool Takes(Specialty? specialty) => specialty is not { } needed || Specialties?.Contains(needed) != false;
}
