using Scsp.Admissions.Model;
using Scsp.Core.Limits;
using Scsp.Core.Model;
using Scsp.Core.Time;
using Scsp.Records.Availability;
using Scsp.Records.Settings;

namespace Scsp.Service.Admissions;

/// <summary>
/// Turns the limits that are on into daily amounts. Intensive care is counted in beds, and the rest in the minutes that
/// they have during the day's sessions. Which one serves a case, and when, is left to the day's cycle.
/// </summary>
internal sealed class LimitsAhead
{
    private readonly RecordAhead _ahead;
    private readonly ILookup<ResourceId?, Window> _committed;
    private readonly Dictionary<ResourceId, CapacityProfile> _profiles = [];
    private readonly Dictionary<ResourceId, Need> _needs;
    private readonly ILookup<int, BookableSession> _sessions;

    public LimitsAhead(RecordAhead ahead, IEnumerable<BookableSession> sessions)
    {
        _ahead = ahead;
        _committed = ahead.Commitments.ToLookup(commitment => commitment.Resource, commitment => commitment.Time);
        _needs = ahead.Cases.SelectMany(each => each.Case.Needs).DistinctBy(IdOf).ToDictionary(IdOf);
        _sessions = sessions.ToLookup(session => session.Day);
    }

    public IEnumerable<DailyLimit> All =>
        from need in _needs.Values
        let name = IsCountedInBeds(need) ? need.Name : $"{need.Name} time"
        select new DailyLimit(IdOf(need), name, [.. _ahead.Days.All.Select(day => CapacityOf(need, day))]);

    public IEnumerable<Demand> Of(Case @case) =>
        from need in @case.Needs
        group DemandOf(need, @case) by IdOf(need) into same
        select same.First() with { Amount = same.Sum(demand => demand.Amount) };

    /// <summary>The limits that have nothing to give during a session.</summary>
    public List<ResourceId> LackingIn(BookableSession session) =>
        [.. _needs.Values.Where(need => !IsCountedInBeds(need) && MinutesOf(need, [session.Time]) == 0).Select(IdOf)];

    private static ResourceId IdOf(Need need) => new($"{need.Name}: {string.Join(' ', need.OneOf)}");

    private IEnumerable<Resource> Meeting(Need need) => need.OneOf.Select(_ahead.Hospital.Find).OfType<Resource>();

    private bool IsCountedInBeds(Need need) => Meeting(need).Any(resource => resource.Kind == ResourceKind.IntensiveCareBeds);

    private Demand DemandOf(Need need, Case @case)
    {
        if (IsCountedInBeds(need))
        {
            return new Demand(IdOf(need), Amount: 1, Days: (need.Stay!.Value + Conventions.Day - 1) / Conventions.Day);
        }

        var turnaround = Meeting(need).Select(resource => resource.Turnaround).DefaultIfEmpty().Max();
        return new Demand(IdOf(need), turnaround + need.SpanFor(@case, @case.Duration).Length);
    }

    private int CapacityOf(Need need, int day) =>
        IsCountedInBeds(need)
            ? Meeting(need).Sum(ward => FewestFree(ward, _ahead.Days.SpanOf(day)))
            : MinutesOf(need, Window.Merge(_sessions[day].Select(session => session.Time)));

    private int FewestFree(Resource ward, Window time)
    {
        var taken = ProfileOf(ward).Taken.Where(each => each.Time.Overlaps(time)).Select(each => each.Count);
        return Math.Max(0, ward.Capacity - taken.DefaultIfEmpty().Max());
    }

    private int MinutesOf(Need need, IReadOnlyList<Window> times) =>
        Meeting(need).Sum(resource => times.SharedWith(resource.Available).Sum(time => FreeMinutes(resource, time)));

    private int FreeMinutes(Resource resource, Window time) =>
        (resource.Capacity * time.Minutes)
        - ProfileOf(resource).Taken.Sum(each => Math.Min(each.Count, resource.Capacity) * each.Time.MinutesShared(time));

    private CapacityProfile ProfileOf(Resource resource)
    {
        if (!_profiles.TryGetValue(resource.Id, out var profile))
        {
            var taken = resource.Closures.Concat(_committed[resource.Id].Select(time => new Closure(time, 1)));
            _profiles[resource.Id] = profile = new CapacityProfile(resource.Capacity, taken);
        }

        return profile;
    }
}
