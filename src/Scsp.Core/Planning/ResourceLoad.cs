using Scsp.Core.Limits;
using Scsp.Core.Time;

namespace Scsp.Core.Planning;

/// <summary>One resource in a draft: its free places, and the surgeries and bookings that hold the others.</summary>
internal sealed class ResourceLoad(Resource resource, IEnumerable<Closure> unavailable)
{
    public Resource Resource => resource;

    public CapacityProfile Places { get; } = new(resource.Capacity, unavailable);

    public List<(TimedCase By, Window Time)> Holders { get; } = [];

    /// <summary>Minutes by which a use must move, at least, to begin in a shift and find a place; null if it never can.</summary>
    /// <param name="counted">The part of the use that needs a place of its own.</param>
    public int? Delay(Window time, Window counted)
    {
        var offDuty = Window.FirstIn(resource.Available, time.Start) - time.Start;
        return offDuty == 0 ? Places.Delay(counted) : offDuty;
    }
}
