using Scsp.Core.Limits;
using Scsp.Core.Model;
using Scsp.Core.Time;
using Scsp.Fhir.Contract;
using Scsp.Fhir.Facts;
using Scsp.Fhir.Mirroring;

namespace Scsp.Fhir.Reading;

/// <summary>What a case needs besides a theatre and a surgeon, when its patient is ready, and where on its list it belongs.</summary>
internal sealed class CaseNeeds(Mirror mirror, Terms terms, Staff staff, Moment now)
{
    private readonly LimitSettings _limits = terms.Limits;
    private readonly Need _anaesthetist = Need.Anaesthetist([.. staff.Anaesthetists.Select(Staff.AsResource)]);

    private readonly Dictionary<string, Need> _equipment = terms.Limits.Equipment.ToDictionary(
        type => type.Key,
        type => new Need(
            type.Value.Name ?? type.Key,
            [
                .. mirror
                    .All<DeviceFact>()
                    .Where(device => device.Type == type.Key)
                    .Select(device => $"{device.Key}")
                    .Order(StringComparer.Ordinal)
                    .Select(id => new ResourceId(id)),
            ]
        )
    );

    private readonly ILookup<ResourceKey?, Codes> _alerts = mirror
        .All<AlertFact>()
        .Where(alert => alert.Period.End > now)
        .ToLookup(alert => (ResourceKey?)alert.Patient, alert => alert.Codes);

    /// <param name="own">The settings of its specialty, if it has any.</param>
    public Case Apply(Case @case, OrderFact order, TheatreBooking? booking, SpecialtySettings? own)
    {
        var patient = ResourceKey.From(order.Subject, terms.Base);
        bool IsMarked(Codes codes) => codes.Matches(order.Details) || _alerts[patient].Any(codes.Matches);
        var isInfectious = IsMarked(terms.Infectious);
        return @case with
        {
            Needs = [.. NeedsOf(order, booking is { Appointment.IsLive: true } ? booking.Seats : [], own)],
            Ready = order.Ready,
            Place =
                isInfectious && _limits.InfectiousLast ? ListPlace.Last
                : IsMarked(terms.Early) || IsChild(patient) ? ListPlace.Early
                : ListPlace.Any,
            Cleanup = Math.Max(@case.Cleanup, isInfectious ? _limits.InfectiousCleanupMinutes ?? 0 : 0),
        };
    }

    // Whoever and whatever a person has put on the booking is needed too, so that no move drops them.
    private IEnumerable<Need> NeedsOf(OrderFact order, IReadOnlyList<Seat> seats, SpecialtySettings? own)
    {
        IEnumerable<Need> Times(Need need, bool isOrdered, Func<ResourceKey, bool> isOfItsKind) =>
            Enumerable.Repeat(need, Math.Max(isOrdered ? 1 : 0, seats.Count(seat => isOfItsKind(seat.Participant.Actor))));

        var ordered = terms.EquipmentAmong(order.Details).ToList();
        var named = Times(_anaesthetist, _limits.ScheduleAnaesthetists && !terms.NoAnaesthetist.Matches(order.Details), actor =>
                actor.Type != "Device"
            )
            .Concat(
                _equipment.SelectMany(type =>
                    Times(type.Value, ordered.Contains(type.Key), actor =>
                        (mirror.Find(actor)?.Fact as DeviceFact)?.Type == type.Key
                    )
                )
            );
        Need?[] pooled =
        [
            terms.Staffing.Count > 0 ? Need.StaffedTheatre : null,
            _limits.IntensiveCareBeds is not null && terms.IntensiveCare.Matches(order.Details)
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
        && mirror.Find<PatientFact>(key)?.Born > terms.Calendar.DateOf(now).AddYears(-age);
}
