using Scsp.Core.Time;

namespace Scsp.Core.Model;

/// <summary>
/// Time in one theatre that belongs to some surgeons or specialties. Their cases belong in it. Other electives and add-ons
/// stay out until it is released, and a non-elective may break in at a cost.
/// </summary>
internal sealed record Session(Window Time)
{
    /// <summary>A case is theirs if one of them is its surgeon or on its team.</summary>
    public IReadOnlyList<SurgeonId> Surgeons { get; init; } = [];

    public IReadOnlyList<Specialty> Specialties { get; init; } = [];

    /// <summary>Whose it is, as staff would say.</summary>
    public string Owner { get; init; } = "";

    /// <summary>From this moment, whatever is left of it is open to all.</summary>
    public Moment Release { get; init; } = Moment.DistantFuture;

    public bool BelongsTo(Case @case, SurgeonId surgeon) =>
        Surgeons.Contains(surgeon)
        || (@case.Specialty is { } specialty && Specialties.Contains(specialty))
        || @case.Team.Any(Surgeons.Contains)
        || @case.OtherSpecialties.Any(Specialties.Contains);
}
