using Scsp.Core.Time;
using Scsp.Fhir.Searching;
using Scsp.Records.Facts;
using Scsp.Records.Settings;

namespace Scsp.Fhir.Mirroring;

/// <summary>
/// Keeps the mirror to the times that scheduling needs: the last two days, the future, and the past of active orders.
/// </summary>
internal sealed class Retention
{
    private readonly Mirror _mirror;
    private readonly Moment _now;
    private readonly Moment _since;
    private readonly DateTimeOffset? _serverSince;
    private readonly HashSet<string> _activeOrders;
    private readonly ILookup<ResourceKey, Moment> _waitingSince;

    public Retention(Mirror mirror, Moment now, DateTimeOffset? serverNow)
    {
        _mirror = mirror;
        _now = now;
        _since = now - Conventions.LookBack;
        _serverSince = serverNow?.AddMinutes(-Conventions.LookBack);
        var active = mirror.All<OrderFact>().Where(order => order.State == OrderState.Active).ToList();
        _activeOrders = [.. active.SelectMany(order => order.Aliases.Append(order.Key.Id))];
        _waitingSince = active.ToLookup(order => order.Patient, order => order.Listed);
    }

    /// <summary>
    /// Drops those of some new arrivals that are already over, before they can bring their patients into scope.
    /// </summary>
    public void TurnAway(IEnumerable<ResourceKey> arrivals) =>
        Forget(
            arrivals.Where(key =>
                _mirror.Find(key) is { Fact: AppointmentFact or ProgressFact or SlotFact } copy && !IsNeeded(copy)
            )
        );

    /// <param name="keepsAbsences">
    /// Whether to keep the notes that something referred to was not found. Else it is asked for again.
    /// </param>
    public void Prune(ReadingReach reach, bool keepsAbsences)
    {
        var expired = _mirror
            .Copies.Where(entry => !IsNeeded(entry.Value) || IsFarOff(entry.Value, reach))
            .Select(entry => entry.Key);
        Forget(expired.Where(key => !(keepsAbsences && reach.Referred.Contains(key))));

        var bookings = _mirror
            .All<AppointmentFact>()
            .Concat(reach.Scope.Bookings.Where(booking => _mirror.Find(booking.Key) is not null));
        HashSet<ResourceKey> referred =
        [
            .. bookings.SelectMany(booking => booking.Orders.Concat(booking.Participants.Select(party => party.Actor))),
            .. _mirror.All<ProgressFact>().SelectMany(progress => progress.Orders),
            .. _mirror.All<OrderFact>().Where(order => order.State == OrderState.Active).SelectMany(order => order.BasedOn),
        ];
        Forget(
            _mirror.Copies.Where(entry => NeedsReferrer(entry.Value) && !referred.Contains(entry.Key)).Select(entry => entry.Key)
        );
    }

    private static bool NeedsReferrer(Copy copy) =>
        copy.Fact switch
        {
            OrderFact order => order.State != OrderState.Active || copy.IsDeleted,
            LocationFact or DeviceFact => copy.IsDeleted,
            _ => false,
        };

    private bool IsFarOff(Copy copy, ReadingReach reach) =>
        copy.Fact switch
        {
            AppointmentFact appointment => appointment.Start > _now + DiarySearches.Ahead && !reach.Scope.IsSurgical(appointment),
            SlotFact { OurId: null } slot => slot.Time.Start > _now + DiarySearches.Ahead && !reach.Referred.Contains(slot.Key),
            _ => false,
        };

    private bool IsNeeded(Copy copy) =>
        copy.Fact switch
        {
            AppointmentFact appointment => (appointment.End ?? appointment.Start) >= _since
                || AnyActive(appointment.Orders)
                || (
                    appointment.Orders.Count == 0
                    && MayBeInTheatre(appointment)
                    && WasWaiting(appointment.Patient, appointment.Start)
                ),
            ProgressFact progress => (progress.End ?? progress.Start) >= _since
                || AnyActive(progress.Orders)
                || progress.Appointments.Any(booking => AnyActive(_mirror.Find<AppointmentFact>(booking)?.Orders ?? []))
                || (progress.Orders.Count == 0 && WasWaiting(progress.Patient, progress.Start))
                || (progress is { Start: null, End: null } && IsRecent(copy)),
            SlotFact slot => !copy.IsDeleted && slot.Time.End >= _since,
            ScheduleFact schedule => !copy.IsDeleted && !(schedule.OurId is not null && schedule.Horizon?.End < _since),
            TaskFact task => (task.IsOpen && !copy.IsDeleted) || IsRecent(copy),
            SetAside { Key.Type: "Appointment" or "Encounter" or "Procedure" or "Slot" } aside => !copy.IsDeleted
                && (IsRecent(copy) || AnyActive(aside.Mentions)),
            RoleFact or ServiceFact or SetAside or PersonFact or PatientFact or AlertFact or WardListFact => !copy.IsDeleted,
            null => false,
            _ => true,
        };

    private bool MayBeInTheatre(AppointmentFact appointment) =>
        appointment.Participants.Any(party => party.Actor.IsAlias || _mirror.Find(party.Actor)?.Fact is TheatreFact);

    private bool WasWaiting(ResourceKey? patient, Moment? start) =>
        patient is { } key && _waitingSince[key].Any(listed => listed <= start);

    private bool AnyActive(IEnumerable<ResourceKey> orders) =>
        orders.Any(order => order.Type == "ServiceRequest" && _activeOrders.Contains(order.Id));

    // Without the server's clock nothing can be called old.
    private bool IsRecent(Copy copy) => !(copy.LastUpdated <= _serverSince);

    private void Forget(IEnumerable<ResourceKey> keys) => keys.ToList().ForEach(_mirror.Forget);
}
