using Scsp.Core.Limits;
using Scsp.Core.Time;

namespace Scsp.Core.Rules;

/// <summary>
/// No booking holds a resource at a time when more is asked of it than it has. Surgery that has begun and outside occupancy
/// count, and may overfill it on their own: what has happened is nobody's plan.
/// </summary>
internal sealed class WithinCapacity : Rule
{
    public override void Check(Review review)
    {
        var snapshot = review.Snapshot;
        var hospital = review.Snapshot.Hospital;
        if (hospital.Resources.Count == 0)
        {
            return;
        }

        var begun = review.Begun.Zip(snapshot.Surgeries, (subject, done) =>
            (subject, Holding.Of(done.Case, done.Resources, subject.Operating, hospital))
        );
        var booked = review.Entries.Select(entry => (entry.Subject, entry.Holdings));
        List<(CheckedCase Subject, Holding[] Holdings)> cases = [.. booked, .. begun];
        var held = snapshot.BookedGaps.Count == 0 ? cases.SelectMany(each => each.Holdings) : HandedOver(cases, review);
        var outside =
            from commitment in snapshot.Commitments
            let resource = commitment.Resource is { } id ? hospital.Find(id) : null
            where resource is not null
            select new Holding(resource, commitment.Time);
        var overfull = held.Concat(outside)
            .GroupBy(holding => holding.Resource.Id)
            .ToDictionary(demands => demands.Key, demands => Overfull(demands.First().Resource, demands));
        foreach (var entry in review.Entries)
        {
            foreach (var (resource, time) in entry.Holdings)
            {
                if (overfull[resource.Id] is [_, ..] times && times.Exists(time.Overlaps))
                {
                    var when = snapshot.Describe(Moment.Max(time.Start, times.Find(time.Overlaps).Start));
                    var pooled = entry.Case.Needs.FirstOrDefault(need => need.IsPooled && need.OneOf.Contains(resource.Id));
                    var lack = pooled is null ? $"{resource.Name} is not free" : $"No {pooled.Name} is free";
                    Report(review, entry.Case.Id, $"{lack} at {when}");
                }
            }
        }
    }

    // A case that follows another as people booked it takes over what they share in theatre, so the two count once.
    private static IEnumerable<Holding> HandedOver(List<(CheckedCase Subject, Holding[] Holdings)> cases, Review review)
    {
        var inTheatre = cases
            .SelectMany(each => each.Holdings, (each, holding) => (each.Subject, Holding: holding))
            .ToLookup(each => (each.Holding.Resource.Id, IsStay: each.Holding.Time.Start >= each.Subject.Operating.End));
        return from sharing in inTheatre
               from own in sharing
               let time = own.Holding.Time
               let handovers = sharing
                   .Where(ahead => !sharing.Key.IsStay && ahead.Holding.Time.Overlaps(time))
                   .Where(ahead => ahead.Subject.Operating.Start < own.Subject.Operating.Start)
                   .Where(ahead => review.Succession.Follows(own.Subject, ahead.Subject))
                   .Select(ahead => ahead.Holding.Time.End)
               select own.Holding with { Time = time with { Start = handovers.Append(time.Start).Max() } };
    }

    private static List<Window> Overfull(Resource resource, IEnumerable<Holding> demands)
    {
        List<(int Minute, int By)> changes = [];
        foreach (var demand in demands)
        {
            Ask(demand.Time, 1);
        }

        foreach (var closure in resource.Closures)
        {
            Ask(closure.Time, closure.Count);
        }

        changes.Sort((one, other) => one.Minute.CompareTo(other.Minute));
        List<Window> overfull = [];
        for (var (index, asked) = (0, 0); index < changes.Count - 1; index++)
        {
            asked += changes[index].By;
            if (asked > resource.Capacity && changes[index].Minute < changes[index + 1].Minute)
            {
                overfull.Add(new(new(changes[index].Minute), new(changes[index + 1].Minute)));
            }
        }

        return overfull;

        void Ask(Window time, int count)
        {
            changes.Add((time.Start.Minutes, count));
            changes.Add((Moment.Max(time.Start, time.End).Minutes, -count));
        }
    }
}
