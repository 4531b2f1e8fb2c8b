using Scsp.Core.Limits;
using Scsp.Core.Model;
using Scsp.Records.Facts;
using Scsp.Records.Identity;
using Scsp.Records.Settings;

namespace Scsp.Records.Reading;

/// <summary>
/// What a case needs besides a theatre and a surgeon, when its patient is ready, and where on its list it belongs.
/// </summary>
internal sealed class CaseNeeds(ResolvedRecord record)
{
    private readonly Conventions _conventions = record.Conventions;
    private readonly LimitSettings _limits = record.Conventions.Limits;
    private readonly Dictionary<(string? Equipment, SiteId? Site), Need> _choices = [];

    private readonly ILookup<ResourceKey, Codes> _alerts = record
        .Facts.All<AlertFact>()
        .Where(alert => alert.Period.End > record.Now)
        .ToLookup(alert => alert.Patient, alert => alert.Codes);

    /// <param name="own">The settings of its specialty, if it has any.</param>
    public Case Apply(Case @case, OrderFact order, TheatreBooking? booking, SpecialtySettings? own)
    {
        List<OrderFact> parts = [order, .. booking?.OtherParts ?? []];
        var details = parts.Count == 1 ? order.Details : Codes.Union(parts.Select(part => part.Details));
        bool IsMarked(Codes codes) => codes.Matches(details) || _alerts[order.Patient].Any(codes.Matches);

        var seats = booking is { Appointment.IsLive: true } ? booking.Seats : [];
        var needsAnaesthetist =
            _limits.ScheduleAnaesthetists && !parts.TrueForAll(part => _conventions.NoAnaesthetist.Matches(part.Details));
        var hasOwnAnaesthetist = booking?.Appointment.Participants.Any(IsUnscheduledAnaesthetist) == true;
        var anaesthetists = Named(equipment: null, needsAnaesthetist && !hasOwnAnaesthetist, seats, @case.Site);
        var isInfectious = IsMarked(_conventions.Infectious);
        return @case with
        {
            Needs =
            [
                .. anaesthetists.Select(need => WithoutThoseWhoDeclined(need, booking)),
                .. _limits.Equipment.Keys.SelectMany(type =>
                    Named(type, _conventions.EquipmentAmong(details).Contains(type), seats, @case.Site)
                ),
                .. Pooled(details, own, record.Sites.PoolFor(@case.Site), @case.Site),
            ],
            Ready = parts
                .SelectMany(part => new[] { part.NotBefore, part.Fasted })
                .Where(ready => ready > record.Now - Conventions.Day)
                .Max(),
            Place = (isInfectious && _limits.InfectiousLast, IsMarked(_conventions.Early) || IsChild(order.Patient)) switch
            {
                (true, _) => ListPlace.Last,
                (_, true) => ListPlace.Early,
                _ => ListPlace.Any,
            },
            Cleanup = Math.Max(@case.Cleanup, isInfectious ? _limits.InfectiousCleanupMinutes ?? 0 : 0),
        };
    }

    /// <summary>Whether the theatre must be cleaned for longer after a case, which no booking can waive.</summary>
    public bool NeedsLongerCleaning(OrderFact order) =>
        _limits.InfectiousCleanupMinutes is not null
        && (_conventions.Infectious.Matches(order.Details) || _alerts[order.Patient].Any(_conventions.Infectious.Matches));

    // People have named an anaesthetist whom we do not roster. That one is on the team, and we add no rival.
    private bool IsUnscheduledAnaesthetist(Participant party) =>
        !party.HasDeclined && _conventions.Anaesthetist.Matches(party.Types) && record.Staff.ResourceOf(party) is null
        && record.Staff.PersonOf(party.Actor) is { } person && !record.Staff.HasLeft(person);

    private Need WithoutThoseWhoDeclined(Need need, TheatreBooking? booking)
    {
        var refusals = booking?.Appointment.Participants.Where(party => party.HasDeclined) ?? [];
        var declined = refusals.Select(record.Staff.ResourceOf).OfType<ResourceId>().ToList();
        return declined.Count == 0 ? need : need with { OneOf = [.. need.OneOf.Except(declined)] };
    }

    // Whoever and whatever a person has put on the booking is needed too, so that no move drops them.
    private IEnumerable<Need> Named(string? equipment, bool isOrdered, IReadOnlyList<Seat> seats, SiteId? site)
    {
        var seated = seats
            .Where(seat => (record.Facts.LastKnown(seat.Participant.Actor) as DeviceFact)?.Type == equipment)
            .ToList();
        if (!isOrdered && seated.Count == 0)
        {
            return [];
        }

        if (!_choices.TryGetValue((equipment, site), out var need))
        {
            _choices[(equipment, site)] = need = equipment is null ? Anaesthetist(site) : Equipment(equipment, site);
        }

        var visitors = seated.Select(seat => seat.Resource).Except(need.OneOf).Where(_ => site is not null).ToList();
        return Enumerable.Repeat(
            visitors.Count == 0 ? need : need with { OneOf = [.. need.OneOf, .. visitors] },
            Math.Max(1, seated.Count)
        );
    }

    private Need Anaesthetist(SiteId? site) =>
        Need.Anaesthetist([
            .. record.Staff.Anaesthetists.Where(id => IsAt(site, record.Staff.SitesOf(id))).Select(Staff.AsResource),
        ]);

    private Need Equipment(string type, SiteId? site)
    {
        var devices = record
            .Facts.All<DeviceFact>()
            .Where(device => device.Type == type && IsAt(site, record.Sites.Of(device.Places)));
        var ids = devices.Select(device => $"{device.Key}").Order(StringComparer.Ordinal).Select(id => new ResourceId(id));
        return new Need(_limits.Equipment[type].Name ?? type, [.. ids]);
    }

    private static bool IsAt(SiteId? site, IReadOnlyList<SiteId> sites) =>
        site is not { } here || sites is [] || sites.Contains(here);

    private IEnumerable<Need> Pooled(Codes details, SpecialtySettings? own, SiteId? pool, SiteId? site)
    {
        if (_conventions.StaffingAt(pool ?? site).Count > 0)
        {
            yield return Need.StaffedTheatre.At(pool);
        }

        var recovery = own?.RecoveryMinutes ?? _limits.RecoveryMinutes;
        if (_conventions.IntensiveCareBedsAt(pool ?? site) is not null && _conventions.IntensiveCare.Matches(details))
        {
            yield return Need.IntensiveCareBed(_limits.IntensiveCareMinutes).At(pool);
        }
        else if (_conventions.RecoveryBedsAt(pool ?? site) is not null && recovery > 0)
        {
            yield return Need.RecoveryBed(recovery).At(pool);
        }
    }

    private bool IsChild(ResourceKey patient) =>
        _limits.EarlyUnderAge is { } age
        && record.Facts.Find<PatientFact>(patient)?.Born > _conventions.Calendar.DateOf(record.Now).AddYears(-age);
}
