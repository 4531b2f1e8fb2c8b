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

    /// <summary>A case of no stated specialty may go anywhere.</summary>
    public bool Takes(Specialty? specialty) => specialty is not { } needed || Specialties?.Contains(needed) != false;
}
