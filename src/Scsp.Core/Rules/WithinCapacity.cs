using Scsp.Core.Limits;
using Scsp.Core.Model;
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
        var (snapshot, hospital) = (review.Snapshot, review.Snapshot.Hospital);
        if (hospital.Resources.Count == 0)
        {
            return;
        }

        var demands = snapshot.Surgeries
            .SelectMany(done => Holding.Of(done.Case, done.Resources, new(done.Start, done.EndAsOf(snapshot.Now)), hospital))
            .Concat(review.Entries.SelectMany(entry => entry.Holdings))
            .Select(holding => (Id: (ResourceId?)holding.Resource.Id, holding.Time))
            .Concat(snapshot.Commitments.Select(commitment => (Id: commitment.Resource, commitment.Time)))
            .ToLookup(demand => demand.Id, demand => demand.Time);
        var overfull = hospital.Resources.ToDictionary(resource => resource.Id, resource => Overfull(resource, demands[resource.Id]));
        foreach (var entry in review.Entries)
        {
            foreach (var (resource, time) in entry.Holdings)
            {
                if (overfull[resource.Id].Exists(time.Overlaps))
                {
                    var when = snapshot.Describe(Moment.Max(time.Start, overfull[resource.Id].Find(time.Overlaps).Start));
                    var pooled = entry.Case.Needs.FirstOrDefault(need => need.IsPooled && need.OneOf.Contains(resource.Id));
                    Report(review, entry.Case.Id, pooled is null ? $"{resource.Name} is not free at {when}" : $"No {pooled.Name} is free at {when}");
                }
            }
        }
    }

    private static List<Window> Overfull(Resource resource, IEnumerable<Window> demands)
    {
        List<(int Minute, int By)> changes = [];
        foreach (var (time, count) in demands.Select(time => (time, 1)).Concat(resource.Closures.Select(closed => (closed.Time, closed.Count))))
        {
            if (time.Minutes > 0)
            {
                changes.Add((time.Start.Minutes, count));
                changes.Add((time.End.Minutes, -count));
            }
        }

        changes.Sort();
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
    }
}
