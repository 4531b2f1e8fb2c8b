using Scsp.Core.Limits;
using Scsp.Core.Model;
using Scsp.Core.Time;

namespace Scsp.Core.Rules;

/// <summary>
/// The checker's own account of what a case holds and when, kept apart from the planners' <see cref="Use"/> on purpose.
/// </summary>
internal readonly record struct Holding(Resource Resource, Window Time)
{
    public static Holding[] Of(Case @case, IReadOnlyList<ResourceId> named, Window surgery, Hospital hospital)
    {
        if (@case.Needs.Count + named.Count == 0)
        {
            return [];
        }

        List<ResourceId> ids = [.. named];
        foreach (var need in @case.Needs)
        {
            if (need.OneOf is [var only] && !ids.Contains(only))
            {
                ids.Add(only);
            }
        }

        List<Holding> holdings = new(ids.Count);
        foreach (var id in ids)
        {
            var (from, to) = StayIn(id, @case) is { } stay
                ? (surgery.End, surgery.End + stay)
                : (surgery.Start - @case.Setup, surgery.End + @case.Cleanup);
            if (hospital.Find(id) is { } resource && from < to + resource.Turnaround)
            {
                holdings.Add(new(resource, new(from, to + resource.Turnaround)));
            }
        }

        return [.. holdings];
    }

    private static int? StayIn(ResourceId id, Case @case) =>
        @case.Needs.FirstOrDefault(need => need.Stay is not null && need.OneOf.Contains(id))?.Stay;
}
