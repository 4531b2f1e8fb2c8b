using Scsp.Core.Limits;
using Scsp.Core.Model;

namespace Scsp.Core.Rules;

/// <summary>
/// A booking names a different resource for each need that is not pooled, and the hospital has all that it counts on.
/// </summary>
internal sealed class NeedsMet : BookingRule
{
    protected override string? Fault(Entry entry, Snapshot snapshot)
    {
        var needs = entry.Case.Needs;
        var named = entry.Booking.Resources;
        return needs.Count + named.Count == 0 ? null : Fault(needs, named, snapshot.Hospital);
    }

    private static string? Fault(IReadOnlyList<Need> needs, IReadOnlyList<ResourceId> named, Hospital hospital)
    {
        Dictionary<ResourceId, Need> serving = [];
        var unmet = needs.FirstOrDefault(need =>
            need.IsPooled ? need.OneOf is not [var pool] || hospital.Find(pool) is null : !Serve(need, [])
        );
        return unmet is not null
            ? $"The case has no {unmet.Name}"
            : named.Where(id => hospital.Find(id) is null).Select(id => $"{id} is no longer available").FirstOrDefault();

        // Kuhn's matching: a need takes a resource that is spare, or whose need can make do with another.
        bool Serve(Need need, HashSet<ResourceId> tried)
        {
            foreach (var id in named)
            {
                if (need.OneOf.Contains(id) && tried.Add(id) && (!serving.TryGetValue(id, out var other) || Serve(other, tried)))
                {
                    serving[id] = need;
                    return true;
                }
            }

            return false;
        }
    }
}
