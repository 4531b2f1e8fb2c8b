using Scsp.Core.Limits;
using Scsp.Core.Model;
using Scsp.Core.Time;

namespace Scsp.Simulation.Scenarios;

/// <summary>A scenario's limits in the engine's terms.</summary>
/// <param name="sites">Each has pools of its own. A hospital without sites has the one entry null.</param>
internal sealed class StagedLimits(ScenarioLimits limits, Moment origin, IReadOnlyList<SiteId?> sites)
{
    private readonly Need? _anaesthetist = limits.Anaesthetists is { } all
        ? Need.Anaesthetist([.. all.Select(each => new ResourceId(each.Id))])
        : null;

    private readonly Dictionary<string, Need>? _devices = limits
        .Equipment?.GroupBy(device => device.Type)
        .ToDictionary(type => type.Key, type => new Need(type.Key, [.. type.Select(device => new ResourceId(device.Id))]));

    public List<Resource> Resources(HospitalCalendar calendar, Window horizon) =>
        [
            .. limits.Anaesthetists?.Select(each =>
                Resource.Anaesthetist(new(each.Id), each.Id, Times(each.Available), Times(each.Away))
            )
                ?? [],
            .. limits.Equipment?.Select(each => Resource.Equipment(new(each.Id), each.Id, each.Turnaround, Times(each.OutOfUse)))
                ?? [],
            .. from pool in Pools(calendar, horizon)
            from site in sites
            select pool with { Id = pool.Id.At(site), Name = site is null ? pool.Name : $"{pool.Name} at {site}" },
        ];

    public List<Commitment> Occupancy() =>
        [.. Stays(limits.Recovery, ResourceId.RecoveryBeds), .. Stays(limits.IntensiveCare, ResourceId.IntensiveCareBeds)];

    /// <summary>What a case asks for, of the limits that are on.</summary>
    public Need[] NeedsOf(ScenarioCase @case)
    {
        Need?[] needs =
        [
            @case.Anaesthetist == false ? null : _anaesthetist,
            .. @case.Equipment?.Select(type => _devices?[type]) ?? [],
            limits.StaffedTheatres is null ? null : Need.StaffedTheatre,
            @case.Ward switch
            {
                null or ScenarioWardName.Recovery when limits.Recovery is { } ward => Need.RecoveryBed(
                    @case.Stay ?? ward.Minutes
                ),
                ScenarioWardName.IntensiveCare when limits.IntensiveCare is { } ward => Need.IntensiveCareBed(
                    @case.Stay ?? ward.Minutes
                ),
                _ => null,
            },
        ];
        SiteId? site = @case.Site is null ? null : new(@case.Site);
        return [.. needs.OfType<Need>().Where(need => need.Stay != 0).Select(need => need.IsPooled ? need.At(site) : need)];
    }

    private IEnumerable<Resource> Pools(HospitalCalendar calendar, Window horizon)
    {
        if (limits.StaffedTheatres is { } levels)
        {
            yield return Resource.StaffedTheatres(calendar, [.. levels.Select(each => each.Level())], horizon);
        }

        if (limits.Recovery is { } recovery)
        {
            yield return Resource.RecoveryBeds(recovery.Beds);
        }

        if (limits.IntensiveCare is { } intensive)
        {
            yield return Resource.IntensiveCareBeds(intensive.Beds);
        }
    }

    private IEnumerable<Commitment> Stays(ScenarioWard? ward, ResourceId beds) =>
        Times(ward?.Occupied ?? []).SelectMany(_ => sites, (time, site) => new Commitment(time, Resource: beds.At(site)));

    private IEnumerable<Window> Times(IEnumerable<ScenarioShift> shifts) =>
        shifts.Select(shift => new Window(origin + shift.From, origin + shift.To));
}
