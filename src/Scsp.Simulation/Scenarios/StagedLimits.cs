using Scsp.Core.Limits;
using Scsp.Core.Model;
using Scsp.Core.Time;

namespace Scsp.Simulation.Scenarios;

/// <summary>A scenario's limits in the engine's terms.</summary>
internal sealed class StagedLimits(ScenarioLimits limits, Moment origin)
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
            .. new[]
            {
                limits.StaffedTheatres is { } levels
                    ? Resource.StaffedTheatres(calendar, [.. levels.Select(each => each.Level())], horizon)
                    : null,
                limits.Recovery is { } recovery ? Resource.RecoveryBeds(recovery.Beds) : null,
                limits.IntensiveCare is { } intensive ? Resource.IntensiveCareBeds(intensive.Beds) : null,
            }.OfType<Resource>(),
        ];

    public List<Commitment> Occupancy() =>
        [
            .. Times(limits.Recovery?.Occupied ?? []).Select(time => new Commitment(time, Resource: ResourceId.RecoveryBeds)),
            .. Times(limits.IntensiveCare?.Occupied ?? [])
                .Select(time => new Commitment(time, Resource: ResourceId.IntensiveCareBeds)),
        ];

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
        return [.. needs.OfType<Need>().Where(need => need.Stay != 0)];
    }

    private IEnumerable<Window> Times(IEnumerable<Shift> shifts) =>
        shifts.Select(shift => new Window(origin + shift.From, origin + shift.To));
}
