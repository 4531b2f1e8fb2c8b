using Scsp.Core.Limits;
using Scsp.Core.Model;
using Scsp.Core.Time;

namespace Scsp.Core.Rules;

/// <summary>The checker's own account of what a case holds and when, kept apart from the planners' <see cref="Use"/> on purpose.</summary>
internal sealed record Holding(Resource Resource, Window Time)
{
    public static Holding[] Of(Case @case, IReadOnlyList<ResourceId> named, Window surgery, Hospital hospital) =>
        @case.Needs.Count + named.Count == 0 ? [] : [.. All(@case, named, surgery, hospital)];

    private static IEnumerable<Holding> All(Case @case, IReadOnlyList<ResourceId> named, Window surgery, Hospital hospital)
    {
        var implied = @case.Needs.Where(need => need.OneOf.Count == 1).Select(need => need.OneOf[0]);
        foreach (var resource in named.Union(implied).Select(hospital.Find).OfType<Resource>())
        {
            var (from, to) = @case.Needs.FirstOrDefault(need => need.Stay is not null && need.OneOf.Contains(resource.Id))?.Stay is { } stay
                ? (surgery.End, surgery.End + stay)
                : (surgery.Start - @case.Setup, surgery.End + @case.Cleanup);
            if (from < to + resource.Turnaround)
            {
                yield return new(resource, new(from, to + resource.Turnaround));
            }
        }
    }
}
