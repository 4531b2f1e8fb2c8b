using Scsp.Core.Model;
using Scsp.Core.Time;

namespace Scsp.Core.Limits;

/// <summary>What a resource is to people. Planners and rules treat every kind alike.</summary>
internal enum ResourceKind
{
    Anaesthetist,
    Equipment,
    StaffedTheatres,
    RecoveryBeds,
    IntensiveCareBeds,
}

/// <summary>Something besides a theatre and a surgeon that can serve only so many cases at once.</summary>
internal sealed record Resource(ResourceId Id, string Name, ResourceKind Kind, int Capacity)
{
    /// <summary>When some of its capacity is missing. Closures that overlap add up.</summary>
    public IReadOnlyList<Closure> Closures { get; init; } = [];

    /// <summary>
    /// Sorted, separate windows in which a use may begin. As with a surgeon, it may run on past a window's end.
    /// </summary>
    public IReadOnlyList<Window> Available { get; init; } = [Window.Always];

    /// <summary>Minutes after each use in which it is moved or cleaned.</summary>
    public int Turnaround { get; init; }

    /// <param name="away">Leave and the like. No part of a case may fall in it.</param>
    public static Resource Anaesthetist(ResourceId id, string name, IEnumerable<Window> available, IEnumerable<Window> away) =>
        new(id, name, ResourceKind.Anaesthetist, 1) { Available = Window.Merge(available), Closures = Whole(away) };

    public static Resource Equipment(ResourceId id, string name, int turnaround, IEnumerable<Window> outOfUse) =>
        new(id, name, ResourceKind.Equipment, 1) { Turnaround = turnaround, Closures = Whole(outOfUse) };

    public static Resource RecoveryBeds(int beds) => new(ResourceId.RecoveryBeds, "Recovery", ResourceKind.RecoveryBeds, beds);

    public static Resource IntensiveCareBeds(int beds) =>
        new(ResourceId.IntensiveCareBeds, "Intensive care", ResourceKind.IntensiveCareBeds, beds);

    /// <summary>How many theatres may run at once, by the wall clock.</summary>
    /// <param name="levels">At least one. Each holds until the next, and the day's last until the next day's first.</param>
    /// <param name="horizon">The time that is planned. After it the lowest level holds, so that no plan counts on more.</param>
    public static Resource StaffedTheatres(HospitalCalendar calendar, IReadOnlyCollection<StaffingLevel> levels, Window horizon)
    {
        var most = levels.Max(level => level.Theatres);
        var least = levels.Min(level => level.Theatres);
        List<Closure> closures = [];
        var since = Moment.DistantPast;
        var staffed = least;
        for (var date = calendar.DateOf(horizon.Start).AddDays(-1); date <= calendar.DateOf(horizon.End); date = date.AddDays(1))
        {
            foreach (var level in levels.OrderBy(level => level.From))
            {
                Change(Moment.Max(since, Moment.Min(calendar.At(date, level.From), horizon.End)), level.Theatres);
            }
        }

        Change(horizon.End, least);
        Change(Moment.DistantFuture, least);
        return new(ResourceId.StaffedTheatres, "Staffed theatres", ResourceKind.StaffedTheatres, most) { Closures = closures };

        void Change(Moment at, int theatres)
        {
            if (staffed < most && since < at)
            {
                closures.Add(new(new(since, at), most - staffed));
            }

            since = at;
            staffed = theatres;
        }
    }

    /// <summary>How many cases it can serve at a moment.</summary>
    public int CapacityAt(Moment moment) =>
        Math.Max(0, Capacity - Closures.Where(closure => closure.Time.Contains(moment)).Sum(closure => closure.Count));

    private static Closure[] Whole(IEnumerable<Window> times) => [.. Window.Merge(times).Select(time => new Closure(time, 1))];
}

/// <param name="Count">How much of a resource's capacity is missing.</param>
internal sealed record Closure(Window Time, int Count);

/// <summary>From this time of day, so many theatres may run at once.</summary>
internal sealed record StaffingLevel(TimeOnly From, int Theatres);
