using Scsp.Core.Model;
using Scsp.Core.Time;

namespace Scsp.Core.Limits;

/// <summary>A case needs one of these resources. Two needs of one case are met by two different resources.</summary>
/// <param name="Name">What is needed, as it reads in "No recovery bed is free".</param>
internal sealed record Need(string Name, IReadOnlyList<ResourceId> OneOf)
{
    /// <summary>
    /// Null if it is needed from setup to clean-up; else the minutes for which it is needed from the end of surgery.
    /// Needs of one case that list the same resource agree on this.
    /// </summary>
    public int? Stay { get; init; }

    /// <summary>It is one place in a single pool, such as the recovery beds, so a booking has nothing to name.</summary>
    public bool IsPooled { get; init; }

    public static Need StaffedTheatre { get; } = new("staffed theatre", [ResourceId.StaffedTheatres]) { IsPooled = true };

    private static Need InTheatre { get; } = new("resource", []);

    public static Need Anaesthetist(IReadOnlyList<ResourceId> oneOf) => new("anaesthetist", oneOf);

    public static Need RecoveryBed(int minutes) =>
        new("recovery bed", [ResourceId.RecoveryBeds]) { Stay = minutes, IsPooled = true };

    public static Need IntensiveCareBed(int minutes) =>
        new("intensive-care bed", [ResourceId.IntensiveCareBeds]) { Stay = minutes, IsPooled = true };

    /// <summary>A pooled need, to be met from one site's own pool.</summary>
    public Need At(SiteId? site) => site is null ? this : this with { OneOf = [OneOf[0].At(site)] };

    /// <summary>When a case holds the resource that meets this need, given the start and end of its surgery.</summary>
    public Window TimeOf(Case @case, Window surgery, Resource resource)
    {
        var (offset, length) = SpanFor(@case, surgery.Minutes);
        return new(surgery.Start + offset, surgery.Start + offset + length + resource.Turnaround);
    }

    /// <summary>The same before any turnaround, in minutes from the start of a surgery of some length.</summary>
    public (int Offset, int Length) SpanFor(Case @case, int minutes) =>
        Stay is { } stay ? (minutes, stay) : (-@case.Setup, @case.Setup + minutes + @case.Cleanup);

    /// <summary>A case's need of one resource that its booking names, whether or not it asked for it.</summary>
    public static Need Of(Resource named, Case @case)
    {
        for (var index = 0; index < @case.Needs.Count; index++)
        {
            if (@case.Needs[index] is { Stay: not null } need && need.OneOf.Contains(named.Id))
            {
                return need;
            }
        }

        return InTheatre;
    }
}
