using Scsp.Core.Time;

namespace Scsp.Core.Model;

/// <summary>Where, with whom and when. The end follows from the case's duration, which is constraint (25).</summary>
/// <param name="Start">The start of anaesthesia.</param>
internal sealed record Booking(CaseId Case, TheatreId Theatre, SurgeonId Surgeon, Moment Start)
{
    /// <summary>The anaesthetist and equipment chosen for it, in order of id.</summary>
    public IReadOnlyList<ResourceId> Resources
    {
        get;
        init => field = value.Count < 2 ? value : [.. value.Distinct().OrderBy(id => id.Value, StringComparer.Ordinal)];
    } = [];

    /// <summary>Whether another booking has the same theatre, surgeon and start, whatever its resources.</summary>
    public bool IsAt(Booking? other) =>
        other is not null && Start == other.Start && Theatre == other.Theatre && Surgeon == other.Surgeon;

    public bool Equals(Booking? other) =>
        ReferenceEquals(this, other) || (IsAt(other) && Case == other!.Case && Resources.SequenceEqual(other.Resources));

    public override int GetHashCode() => HashCode.Combine(Case, Theatre, Surgeon, Start);
}
