using Scsp.Core.Model;
using Scsp.Core.Time;
using Scsp.Records.Facts;
using Scsp.Records.Identity;

namespace Scsp.Records.Availability;

/// <summary>When each theatre and person is there to be used, over the days ahead.</summary>
/// <remarks>
/// The engine's windows are for the beginning of setup, so each ends early enough to keep the start inside too.
/// </remarks>
internal sealed class Rosters(ResolvedRecord record, SlotDiaries diaries, SessionReader sessions)
{
    private readonly Staff _staff = record.Staff;
    private readonly Dictionary<ResourceKey, IReadOnlyList<Window>> _stated = [];
    private readonly List<(ResourceKey Holder, Window Time)> _extensions = [];

    private readonly ILookup<ResourceKey, ServiceFact> _services = record
        .Facts.All<ServiceFact>()
        .SelectMany(service => service.Locations, (service, place) => (place, service))
        .ToLookup(entry => entry.place, entry => entry.service);

    /// <summary>Whether a theatre is equipped for a specialty. One that no service names takes any.</summary>
    public bool Takes(TheatreId theatre, Codes specialty) =>
        specialty.IsEmpty || Specialties(theatre) is not { } offered || offered.Matches(specialty);

    /// <summary>Null if no service says. Retiring a theatre's only service must not open it to every specialty.</summary>
    public Codes? Specialties(TheatreId theatre)
    {
        var services = _services[KeyOf(theatre)].Where(service => !service.Specialties.IsEmpty).ToList();
        var offered = services.Exists(service => service.IsActive) ? services.FindAll(service => service.IsActive) : services;
        return offered.Count == 0 ? null : Codes.Union(offered.Select(service => service.Specialties));
    }

    /// <summary>
    /// A theatre's own opening hours: those of its Location in which one of its services runs. Null if neither says.
    /// </summary>
    public IReadOnlyList<Window>? OwnHours(TheatreId theatre)
    {
        var room = (record.Facts.LastKnown(KeyOf(theatre)) as TheatreFact)?.Hours;
        var services = ActiveServices(theatre);
        var isRunAllDay =
            services.Count == 0 || services.Exists(service => service.Hours is null && !service.Specialties.IsEmpty);
        var staffed =
            isRunAllDay || services.TrueForAll(service => service.Hours is null)
                ? null
                : services.SelectMany(service => service.Hours ?? []);
        if (room is null && staffed is null)
        {
            return null;
        }

        var weekly = Window.Merge(record.TimesOf(room ?? staffed!));
        var both = room is null || staffed is null ? weekly : weekly.SharedWith(Window.Merge(record.TimesOf(staffed)));
        var dated = diaries
            .Offered(KeyOf(theatre))
            .Concat(sessions.All.Where(each => each.Theatre == theatre).Select(each => each.Time));
        return Window.Merge(both.Concat(dated));
    }

    public IReadOnlyList<Window> StatedHours(TheatreId theatre) =>
        Stated(KeyOf(theatre), () => OwnHours(theatre) ?? [Window.Always]);

    /// <summary>Someone who is known only from bookings has no hours that we know of, and gets no other cases.</summary>
    public IReadOnlyList<Window> StatedHours(SurgeonId person) =>
        Stated(Staff.KeyOf(person), () =>
            _staff.IsKnownOnlyFromBookings(person)
                ? [Window.Always]
                :
                [
                    .. _staff.Roles[person].SelectMany(Shifts),
                    .. diaries.Offered(Staff.KeyOf(person)),
                    .. sessions.All.Where(session => session.Surgeons.Contains(person)).Select(session => session.Time),
                ]
        );

    /// <summary>Adds a time for which people have booked a theatre outside its hours.</summary>
    public void Extend(TheatreId theatre, Window time) => _extensions.Add((KeyOf(theatre), time));

    /// <summary>Adds a time for which people have booked someone outside their hours.</summary>
    public void Extend(SurgeonId person, Window time) => _extensions.Add((Staff.KeyOf(person), time));

    public IReadOnlyList<Window> Available(TheatreId theatre) => Extended(KeyOf(theatre), StatedHours(theatre));

    public IReadOnlyList<Window> Available(SurgeonId person) => Extended(Staff.KeyOf(person), StatedHours(person));

    /// <summary>A theatre is closed when its diary says so, or when none of its services is to be had.</summary>
    public IReadOnlyList<Window> Closed(TheatreId theatre)
    {
        var services = ActiveServices(theatre).ConvertAll(service => Window.Merge(service.Away));
        var unserved = services.Count == 0 ? [] : services.Aggregate((all, next) => all.SharedWith(next));
        return Window.Merge(unserved.Where(record.Horizon.Overlaps).Concat(diaries.Unavailable(KeyOf(theatre))));
    }

    public IReadOnlyList<Window> Away(SurgeonId person)
    {
        var leave = _staff.AllRolesOf(person).Where(role => role.IsActive).SelectMany(role => role.Away);
        return Window.Merge(leave.Where(record.Horizon.Overlaps).Concat(diaries.Unavailable(Staff.KeyOf(person))));
    }

    public IEnumerable<Window> Unavailable(ResourceKey holder) => diaries.Unavailable(holder);

    private static ResourceKey KeyOf(TheatreId theatre) => new("Location", theatre.Value);

    private List<ServiceFact> ActiveServices(TheatreId theatre) =>
        [.. _services[KeyOf(theatre)].Where(service => service.IsActive)];

    private IReadOnlyList<Window> Stated(ResourceKey holder, Func<IReadOnlyList<Window>> hours)
    {
        if (!_stated.TryGetValue(holder, out var stated))
        {
            var setup = record.Conventions.Hospital.SetupMinutes;
            var early = Window
                .Merge(hours())
                .Select(shift => shift == Window.Always ? shift : shift with { End = shift.End - setup });
            _stated[holder] = stated = Window.Merge(early);
        }

        return stated;
    }

    private IReadOnlyList<Window> Extended(ResourceKey holder, IReadOnlyList<Window> stated) =>
        Window.Merge(stated.Concat(_extensions.Where(each => each.Holder == holder).Select(each => each.Time)));

    private IEnumerable<Window> Shifts(RoleFact role)
    {
        var hospital = record.Conventions.Hospital;
        return record
            .TimesOf(role.Hours ?? [new WeeklyHours([], hospital.Opens, hospital.Closes)])
            .Select(shift => new Window(Moment.Max(shift.Start, role.Period.Start), Moment.Min(shift.End, role.Period.End)));
    }
}
