using System.Runtime.InteropServices;
using Scsp.Core.Limits;
using Scsp.Core.Model;
using Scsp.Core.Time;

namespace Scsp.Core.Planning;

/// <summary>A draft's limited resources: when a case's needs can be met, and by which.</summary>
internal sealed class ResourceAllocator
{
    private readonly Snapshot _snapshot;
    private readonly BookedTurnover _turnover;
    private readonly Dictionary<ResourceId, ResourceLoad> _loads;
    private readonly Dictionary<IReadOnlyList<ResourceId>, ResourceLoad[]> _options = new(ReferenceEqualityComparer.Instance);
    private readonly Dictionary<CaseId, List<Use>> _taken = [];

    public ResourceAllocator(Snapshot snapshot, BookedTurnover turnover)
    {
        _snapshot = snapshot;
        _turnover = turnover;
        var prior = new PriorUse(snapshot);
        _loads = snapshot.Hospital.Resources.ToDictionary(each => each.Id, each => new ResourceLoad(each, prior.Elsewhere(each)));
        foreach (var surgery in snapshot.Surgeries)
        {
            Hold(new(surgery.Case.Id, surgery.Theatre, surgery.TimeAsOf(snapshot.Now)), Use.Of(surgery, snapshot));
        }
    }

    private ILookup<ResourceId, Booking> Promised =>
        field ??= _snapshot
            .Published.Bookings.SelectMany(booking => booking.Resources, (booking, id) => (booking, id))
            .ToLookup(each => each.id, each => each.booking);

    /// <summary>
    /// Minutes by which a start must move, at least, for all of a case's needs to be met; null if they never can be.
    /// </summary>
    public int? Delay(Case @case, TheatreId? theatre, Moment start)
    {
        var timed = new TimedCase(@case.Id, theatre, @case.SurgeryFrom(start));
        var delay = 0;
        var named = 0;
        for (var index = 0; index < @case.Needs.Count; index++)
        {
            var need = @case.Needs[index];
            if (Delay(need, @case, timed) is not { } wait)
            {
                return null;
            }

            delay = Math.Max(delay, wait);
            named = named + (need.IsPooled ? 0 : 1);
        }

        // Each need can be met alone. If they cannot together, nothing changes until some other resource comes free.
        var mayCompete = delay == 0 && named > 1;
        return mayCompete && Match(@case, FreeFor) is null ? @case.Needs.SelectMany(Waits).Where(wait => wait > 0).Min() : delay;

        IEnumerable<ResourceLoad> FreeFor(Need need) => Options(need).Where(load => DelayOf(load, need) == 0);

        IEnumerable<int?> Waits(Need need) => Options(need).Select(load => DelayOf(load, need));

        int? DelayOf(ResourceLoad load, Need need) => Delay(load, timed, need.TimeOf(@case, timed.Time, load.Resource));
    }

    /// <summary>
    /// The need that stops a booking from standing where it is, with its own resources or others; null if none does.
    /// </summary>
    public Need? Shortage(Booking booking, Case @case)
    {
        var isEquipped = IsEquipped(booking, @case);
        foreach (var need in @case.Needs)
        {
            if ((need.IsPooled || !isEquipped) && !Array.Exists(Options(need), load => Fits(load, booking, @case)))
            {
                return need;
            }
        }

        return isEquipped || Match(@case, need => Options(need).Where(load => Fits(load, booking, @case))) is not null
            ? null
            : @case.Needs.Last(need => !need.IsPooled);
    }

    /// <summary>
    /// Takes what a booking needs. It keeps what it names, or had when published in this theatre, where that is free.
    /// </summary>
    /// <returns>The booking with the resources chosen.</returns>
    public Booking Take(Booking booking, Case @case)
    {
        var equipped = IsEquipped(booking, @case) ? booking : Equip(booking, @case);
        _taken[booking.Case] = Hold(TimingOf(booking, @case), Use.Of(equipped, @case, _snapshot.Hospital));
        return equipped;
    }

    public void GiveBack(CaseId id)
    {
        if (_taken.Remove(id, out var uses))
        {
            foreach (var (resource, time) in uses)
            {
                _loads[resource.Id].Places.Take(time, -1);
                _loads[resource.Id].Holders.RemoveAll(holder => holder.By.Case == id);
            }
        }
    }

    private static TimedCase TimingOf(Booking booking, Case @case) =>
        new(booking.Case, booking.Theatre, @case.SurgeryFrom(booking.Start));

    // A different resource for each need that names one, trying each need's offers in order.
    private static List<ResourceLoad>? Match(Case @case, Func<Need, IEnumerable<ResourceLoad>> offers)
    {
        var named = @case.Needs.Where(need => !need.IsPooled).ToList();
        var chosen = NeedMatching.Match(named.Count, index => offers(named[index])).OfType<ResourceLoad>().ToList();
        return chosen.Count == named.Count ? chosen : null;
    }

    // The usual case, settled quickly: all that it names is free, and its needs take them in turn.
    private bool IsEquipped(Booking booking, Case @case)
    {
        List<ResourceId> spare = [.. booking.Resources];
        foreach (var id in spare)
        {
            if (!_loads.TryGetValue(id, out var load) || !Fits(load, booking, @case))
            {
                return false;
            }
        }

        return @case.Needs.All(need => need.IsPooled || (spare.Find(need.OneOf.Contains) is var id && spare.Remove(id)));
    }

    private Booking Equip(Booking booking, Case @case)
    {
        var published = _snapshot.Published.Of(booking.Case);
        var wanted =
            booking.Resources.Count == 0 && published?.Theatre == booking.Theatre ? published.Resources : booking.Resources;
        var known = wanted.Select(_loads.GetValueOrDefault).OfType<ResourceLoad>();
        var kept = known.Where(load => Fits(load, booking, @case)).ToList();
        var chosen = Match(@case, Kept) ?? Match(@case, Offers) ?? [];
        var spare = kept.Where(load => booking.Resources.Contains(load.Resource.Id));
        return booking with { Resources = [.. chosen.Union(spare).Select(load => load.Resource.Id)] };

        IEnumerable<ResourceLoad> Kept(Need need) => kept.Where(load => need.OneOf.Contains(load.Resource.Id));
        IEnumerable<ResourceLoad> Offers(Need need) =>
            Kept(need)
                .Concat(
                    Options(need).Where(load => Fits(load, booking, @case)).OrderBy(load => Reluctance(load, booking, @case))
                );
    }

    private int? Delay(Need need, Case @case, TimedCase timed)
    {
        int? least = null;
        foreach (var load in Options(need))
        {
            var wait = Delay(load, timed, need.TimeOf(@case, timed.Time, load.Resource));
            if (wait == 0)
            {
                return 0;
            }

            least = least is null || wait < least ? wait : least;
        }

        return least;
    }

    private int? Delay(ResourceLoad load, TimedCase timed, Window time) => load.Delay(time, Counted(load, timed, time));

    // Cases that follow one another as people booked them hand over what they share in theatre, so that time counts once.
    private Window Counted(ResourceLoad load, TimedCase own, Window time)
    {
        if (!_turnover.Concerns(own.Case) || time.Start >= own.Time.End)
        {
            return time;
        }

        var counted = time;
        foreach (var (other, held) in load.Holders)
        {
            if (held.Overlaps(time) && _turnover.Follows(own, other))
            {
                counted = counted with { Start = Moment.Max(counted.Start, held.End) };
            }
            else if (held.Overlaps(time) && _turnover.Follows(other, own))
            {
                counted = counted with { End = Moment.Min(counted.End, held.Start) };
            }
        }

        return counted;
    }

    private ResourceLoad[] Options(Need need) =>
        CollectionsMarshal.GetValueRefOrAddDefault(_options, need.OneOf, out _) ??= [
            .. need.OneOf.Select(_loads.GetValueOrDefault).OfType<ResourceLoad>(),
        ];

    // As with a surgeon, a published booking may start just as a shift does.
    private bool Fits(ResourceLoad load, Booking booking, Case @case)
    {
        var timed = TimingOf(booking, @case);
        var time = Use.TimeOf(load.Resource, @case, timed.Time);
        return Delay(load, timed, time) == 0
            || (
                _snapshot.IsEstablished(booking)
                && time.Start < booking.Start
                && load.Places.Delay(Counted(load, timed, time)) == 0
                && load.Resource.Available.Any(shift => shift.Contains(booking.Start))
            );
    }

    // Not one that another published booking counts on; then the one nearest on this list; then the one with least else to do.
    private (bool IsPromised, int Gap, int Elsewhere) Reluctance(ResourceLoad load, Booking booking, Case @case)
    {
        var time = Use.TimeOf(load.Resource, @case, @case.SurgeryFrom(booking.Start));
        var gap = ListOrder.BreakMinutes;
        var elsewhere = 0;
        foreach (var ((_, theatre, _), held) in load.Holders)
        {
            var apart = Math.Max(held.Start - time.End, time.Start - held.End);
            gap = theatre == booking.Theatre ? Math.Min(gap, apart) : gap;
            elsewhere += theatre != booking.Theatre && apart < ListOrder.BreakMinutes ? 1 : 0;
        }

        var isPromised = Promised[load.Resource.Id]
            .Any(other =>
                other.Case != booking.Case
                && !_taken.ContainsKey(other.Case)
                && other.Theatre != booking.Theatre
                && _snapshot.Find(other.Case)?.HeldFrom(other.Start).Overlaps(time) == true
            );
        return (isPromised, gap, elsewhere);
    }

    // Gives back the uses as they were counted.
    private List<Use> Hold(TimedCase timed, List<Use> uses)
    {
        foreach (ref var use in CollectionsMarshal.AsSpan(uses))
        {
            var load = _loads[use.Resource.Id];
            var time = use.Time;
            use = use with { Time = Counted(load, timed, time) };
            load.Places.Take(use.Time, 1);
            load.Holders.Add((timed, time));
        }

        return uses;
    }
}
