using Scsp.Core.Model;

namespace Scsp.Admissions.Model;

/// <param name="Minutes">By day, how long they can spend in theatre.</param>
internal sealed record SurgeonTime(SurgeonId Id, string Name, IReadOnlyList<int> Minutes)
{
    /// <summary>They may operate in two sessions that overlap. Nobody operates at two sites in one day.</summary>
    public bool Alternates { get; init; }
}
