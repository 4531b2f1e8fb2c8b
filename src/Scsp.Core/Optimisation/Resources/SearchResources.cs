using Scsp.Core.Limits;
using Scsp.Core.Model;
using Scsp.Core.Time;

namespace Scsp.Core.Optimisation.Resources;

/// <summary>A snapshot's limited resources, and what each case asks of them.</summary>
internal sealed class SearchResources
{
    private readonly Handovers _handovers;
    private readonly Dictionary<ResourceId, SearchResource> _resources;
    private readonly Dictionary<IReadOnlyList<ResourceId>, SearchResource[]> _options = new(ReferenceEqualityComparer.Instance);
    private readonly Dictionary<TheatreId, (SearchResource Anaesthetist, Moment Until)> _present = [];

    public SearchResources(Snapshot snapshot, Handovers handovers)
    {
        _handovers = handovers;
        var prior = new PriorUse(snapshot);
        _resources = snapshot
            .Hospital.Resources.Select((resource, index) => new SearchResource(index, resource, prior, snapshot.Now))
            .ToDictionary(resource => resource.Resource.Id);
        foreach (var surgery in snapshot.Surgeries.Where(_ => _resources.Count > 0).OrderBy(surgery => surgery.Start))
        {
            foreach (var (resource, time) in Use.Of(surgery, snapshot))
            {
                if (resource.Kind == ResourceKind.Anaesthetist)
                {
                    _present[surgery.Theatre] = (_resources[resource.Id], time.End);
                }
            }
        }
    }

    public int Count => _resources.Count;

    /// <summary>The anaesthetist of the latest surgery in a theatre, if it is known.</summary>
    public (SearchResource Anaesthetist, Moment Until)? PresentIn(TheatreId theatre) =>
        _present.TryGetValue(theatre, out var present) ? present : null;

    /// <summary>Null for a case that needs nothing and names nothing, which then costs the search nothing.</summary>
    public JobNeeds? NeedsOf(Case @case, Booking? planned, Booking? published)
    {
        if (@case.Needs.Count == 0 && !(planned?.Resources.Count > 0))
        {
            return null;
        }

        List<ResourceNeed> needs = [];

        // Pools come first, as they are the quickest to rule a start out.
        foreach (var need in @case.Needs.OrderBy(need => !need.IsPooled))
        {
            var options = need.IsPooled && need.OneOf.Count != 1 ? [] : Options(need.OneOf);
            needs.Add(Of(need, options, isNamed: !need.IsPooled));
        }

        // What a booking names without needing it stays with the booking.
        var named = Options(planned?.Resources ?? []);
        foreach (var extra in named.Except(JobNeeds.Match(needs, named).OfType<SearchResource>()).ToList())
        {
            needs.Add(Of(Need.Of(extra.Resource, @case), [extra], isNamed: true));
        }

        var promised = Options(published?.Resources ?? []);
        var keepable = Array.FindAll(promised, each => each.IsAtHand(PublishedUseOf(each.Resource)));
        return new JobNeeds([.. needs], named, promised) { Keepable = keepable };

        Window PublishedUseOf(Resource resource) => Use.TimeOf(resource, @case, @case.SurgeryFrom(published!.Start));

        ResourceNeed Of(Need need, SearchResource[] options, bool isNamed)
        {
            var (usual, length) = need.SpanFor(@case, @case.Duration);
            var offset = need.Stay is null ? _handovers.Offset(@case, options, usual) : usual;
            return new(options, offset, usual + length - offset, isNamed);
        }
    }

    private SearchResource[] Options(IReadOnlyList<ResourceId> ids) =>
        _options.TryGetValue(ids, out var options)
            ? options
            : _options[ids] = [.. ids.Select(_resources.GetValueOrDefault).OfType<SearchResource>()];
}
