using Scsp.Core.Limits;
using Scsp.Core.Optimisation.Searching;
using Scsp.Core.Time;

namespace Scsp.Core.Optimisation.Resources;

/// <summary>A limited resource as the search sees it, with the places that no plan can give back.</summary>
internal sealed class SearchResource(int index, Resource resource, PriorUse prior, Moment now)
{
    private const double AddOnReserve = 0.15;

    private readonly Window[] _shifts = [.. resource.Available.Where(shift => shift.End > now)];

    public int Index { get; } = index;

    public Resource Resource { get; } = resource;

    public int Turnaround { get; } = resource.Turnaround;

    /// <summary>Places that a new add-on must leave free, for the overruns and emergencies to come.</summary>
    public int Reserve { get; } = (int)Math.Round(resource.Capacity * AddOnReserve);

    /// <summary>Closures, other commitments and surgery that has begun.</summary>
    public List<Closure> Missing { get; } = [.. prior.All(resource)];

    /// <summary>The first time from <paramref name="time"/> on at which a use may begin.</summary>
    public int OnDuty(int time) => Diary.FirstIn(_shifts, time);

    /// <summary>Whether it is on duty for a use, and only other bookings could be in the way.</summary>
    public bool IsAtHand(Window use) =>
        OnDuty(use.Start.Minutes) == use.Start.Minutes && !Missing.Exists(missing => missing.Time.Overlaps(use));
}
