using Scsp.Core.Limits;
using Scsp.Core.Model;
using Scsp.Core.Time;
using Scsp.Records.Facts;
using Scsp.Records.Identity;
using Scsp.Records.Reading;
using Scsp.Records.Settings;

namespace Scsp.Records.Availability;

/// <summary>Describes the theatres, people, equipment and beds to the engine.</summary>
internal sealed class HospitalBuilder(ResolvedRecord record, Rosters rosters, SessionReader sessions, BookedMargins margins)
{
    private readonly Conventions _conventions = record.Conventions;
    private readonly Staff _staff = record.Staff;

    /// <param name="needed">The specialties of the cases, each of which may have several codings.</param>
    /// <param name="alternating">Those whom the bookings show going between theatres.</param>
    public Hospital Build(
        IReadOnlyDictionary<Specialty, Codes> needed,
        IReadOnlyList<BookedCase> bookings,
        HashSet<SurgeonId> alternating
    )
    {
        var theatres = record.Facts.AllKnown.OfType<TheatreFact>().Select(theatre => TheatreOf(theatre, needed));
        return new Hospital(_conventions.Calendar, [.. theatres], [.. People(bookings, alternating)], [.. Resources()]);
    }

    private Theatre TheatreOf(TheatreFact theatre, IReadOnlyDictionary<Specialty, Codes> needed)
    {
        var id = new TheatreId(theatre.Key.Id);
        var offered = rosters.Specialties(id);
        var isOutOfUse = theatre.IsOutOfUse || record.Facts.IsDeleted(theatre.Key);
        return new Theatre(id, theatre.Name)
        {
            Specialties = offered is null
                ? null
                : needed.Where(each => offered.Matches(each.Value)).Select(each => each.Key).ToHashSet(),
            Reserved = HospitalSettings.IdsIn(_conventions.Hospital.ReservedTheatres).Contains(id.Value),
            Closed = isOutOfUse ? [Window.Always] : margins.TrimAbsences(id, rosters.Closed(id)),
            Site = record.Sites.Of(id),
            Hours = rosters.OwnHours(id),
            Available = rosters.Available(id),
            Sessions =
            [
                .. sessions.All.Where(session => session.Theatre == id).Select(session => sessions.ForEngine(session, needed)),
            ],
        };
    }

    private IEnumerable<Surgeon> People(IReadOnlyList<BookedCase> bookings, HashSet<SurgeonId> alternating)
    {
        var current = bookings
            .Where(booked => booked.State != BookingState.Later && booked.Booking.Start >= record.Horizon.Start)
            .ToList();
        var visits = current.ToLookup(booked => booked.Booking.Place.Surgeon, booked => booked.Case.Site);
        var named = record.Facts.All<OrderFact>().Where(order => order is { State: OrderState.Active, Performers: not null });
        var mayLead = _staff
            .Roles.Select(roles => roles.Key)
            .Where(id => !_staff.IsAnaesthetist(id))
            .Concat(visits.Select(visit => visit.Key).OfType<SurgeonId>())
            .Concat(named.SelectMany(_staff.WhoMayOperate))
            .ToHashSet();
        var set = HospitalSettings.IdsIn(_conventions.Hospital.AlternatingSurgeons);
        return mayLead
            .Union(current.SelectMany(booked => booked.Case.Team))
            .Select(id => new Surgeon(id, _staff.NameOf(id), mayLead.Contains(id) ? rosters.Available(id) : [])
            {
                Away = margins.TrimAbsences(id, rosters.Away(id)),
                Sites = _staff.SitesOf(id) is [_, ..] own ? [.. own.Union(visits[id].OfType<SiteId>())] : [],
                Alternates = alternating.Contains(id) || set.Contains(id.Value) || set.Contains("all"),
            });
    }

    private IEnumerable<Resource> Resources()
    {
        var anaesthetists = _staff.Anaesthetists.Select(id =>
            Resource.Anaesthetist(Staff.AsResource(id), _staff.NameOf(id), rosters.Available(id), rosters.Away(id))
        );
        var equipment = record
            .Facts.All<DeviceFact>()
            .Select(device =>
                Resource.Equipment(
                    new($"{device.Key}"),
                    device.Name,
                    _conventions.Limits.Equipment[device.Type].TurnaroundMinutes,
                    device.IsOutOfUse ? [Window.Always] : rosters.Unavailable(device.Key)
                )
            );
        var sites = record.Sites.Ours.Cast<SiteId?>().DefaultIfEmpty();
        return [.. anaesthetists, .. equipment, .. sites.SelectMany(PoolsOf)];
    }

    private IEnumerable<Resource> PoolsOf(SiteId? site)
    {
        var staffing = _conventions.StaffingAt(site);
        Resource?[] pools =
        [
            _conventions.RecoveryBedsAt(site) is { } recovery ? Resource.RecoveryBeds(recovery) : null,
            _conventions.IntensiveCareBedsAt(site) is { } intensive ? Resource.IntensiveCareBeds(intensive) : null,
            staffing.Count > 0 ? Resource.StaffedTheatres(_conventions.Calendar, [.. staffing], record.Horizon) : null,
        ];
        var own = record.Sites.PoolFor(site);
        return from pool in pools.OfType<Resource>()
               let id = pool.Id.At(own)
               let closed = record
                   .WardLocations()
                   .Where(ward => ward.Beds == id)
                   .SelectMany(ward => rosters.Unavailable(ward.Location))
               select pool with
               {
                   Id = id,
                   Name = own is { } named ? $"{pool.Name}, {record.Sites.NameOf(named)}" : pool.Name,
                   Closures = [.. pool.Closures, .. closed.OrderBy(time => time.Start).Select(time => new Closure(time, 1))],
               };
    }
}
