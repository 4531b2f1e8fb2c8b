using Scsp.Core.Limits;
using Scsp.Core.Model;
using Scsp.Core.Time;
using Scsp.Records.Facts;
using Scsp.Records.Settings;

namespace Scsp.Records.Reading;

/// <summary>What a case needs besides a theatre and a surgeon, when its patient is ready, and where on its list it belongs.</summary>
internal sealed class CaseNeeds(FactSet facts, Conventions conventions, Staff staff, Moment now)
{
    private readonly LimitSettings _limits = conventions.Limits;
    private readonly Need _anaesthetist = Need.Anaesthetist([.. staff.Anaesthetists.Select(Staff.AsResource)]);

    private readonly Dictionary<string, Need> _equipment = conventions.Limits.Equipment.ToDictionary(
        type => type.Key,
        type => new Need(
            type.Value.Name ?? type.Key,
            [
                .. facts
                    .All<DeviceFact>()
                    .Where(device => device.Type == type.Key)
                    .Select(device => $"{device.Key}")
                    .Order(StringComparer.Ordinal)
                    .Select(id => new ResourceId(id)),
            ]
        )
    );

    private readonly ILookup<ResourceKey?, Codes> _alerts = facts
        .All<AlertFact>()
        .Where(alert => alert.Period.End > now)
        .ToLookup(alert => (ResourceKey?)alert.Patient, alert => alert.Codes);

    /// <param name="own">The settings of its specialty, if it has any.</param>
    public Case Apply(Case @case, OrderFact order, TheatreBooking? booking, SpecialtySettings? own)
    {
        var patient = order.Patient;
        bool IsMarked(Codes codes) => codes.Matches(order.Details) || _alerts[patient].Any(codes.Matches);
        var isInfectious = IsMarked(conventions.Infectious);
        return @case with
        {
            Needs = [.. NeedsOf(order, booking is { Appointment.IsLive: true } ? booking.Seats : [], own)],
            Ready = order.Ready,
            Place =
                isInfectious && _limits.InfectiousLast ? ListPlace.Last
                : IsMarked(conventions.Early) || IsChild(patient) ? ListPlace.Early
                : ListPlace.Any,
            Cleanup = Math.Max(@case.Cleanup, isInfectious ? _limits.InfectiousCleanupMinutes ?? 0 : 0),
        };
    }

    // Whoever and whatever a person has put on the booking is needed too, so that no move drops them.
    private IEnumerable<Need> NeedsOf(OrderFact order, IReadOnlyList<Seat> seats, SpecialtySettings? own)
    {
        IEnumerable<Need> Times(Need need, bool isOrdered, Func<ResourceKey, bool> isOfItsKind) =>
            Enumerable.Repeat(need, Math.Max(isOrdered ? 1 : 0, seats.Count(seat => isOfItsKind(seat.Participant.Actor))));

        var ordered = conventions.EquipmentAmong(order.Details).ToList();
        var named = Times(_anaesthetist, _limits.ScheduleAnaesthetists && !conventions.NoAnaesthetist.Matches(order.Details), actor =>
                actor.Type != "Device"
            )
            .Concat(
                _equipment.SelectMany(type =>
                    Times(type.Value, ordered.Contains(type.Key), actor =>
                        (facts.LastKnown(actor) as DeviceFact)?.Type == type.Key
                    )
                )
            );
        Need?[] pooled =
        [
            conventions.Staffing.Count > 0 ? Need.StaffedTheatre : null,
            _limits.IntensiveCareBeds is not null && conventions.IntensiveCare.Matches(order.Details)
                ? Need.IntensiveCareBed(_limits.IntensiveCareMinutes)
            : _limits.RecoveryBeds is not null && (own?.RecoveryMinutes ?? _limits.RecoveryMinutes) is > 0 and var stay
                ? Need.RecoveryBed(stay)
            : null,
        ];
        return named.Concat(pooled.OfType<Need>());
    }

    private bool IsChild(ResourceKey? patient) =>
        _limits.EarlyUnderAge is { } age
        && patient is { } key
        && facts.Find<PatientFact>(key)?.Born > conventions.Calendar.DateOf(now).AddYears(-age);
}
