using Scsp.Core.Limits;
using Scsp.Core.Model;
using Scsp.Core.Time;
using Scsp.Records.Facts;
using Scsp.Records.Settings;

namespace Scsp.Records.Reading;

/// <summary>Works out, for the days ahead, when each theatre, person, piece of equipment and bed is there to be used.</summary>
internal sealed class Rosters
{
    private readonly FactSet _facts;
    private readonly Conventions _conventions;
    private readonly Staff _staff;
    private readonly Window _horizon;
    private readonly ILookup<(ResourceKey Holder, SlotStatus Status), Window> _dated;
    private readonly Dictionary<(DateOnly, TimeOnly), Moment> _clock = [];

    public Rosters(FactSet facts, Conventions conventions, Staff staff, Moment now)
    {
        (_facts, _conventions, _staff, _horizon) = (facts, conventions, staff, new(now - Conventions.Day, now + Conventions.LookAhead));
        _dated = (
            from slot in facts.All<SlotFact>()
            where slot.OurId is null && slot.Time.Overlaps(_horizon)
            let schedule = facts.Find<ScheduleFact>(slot.Schedule)
            where schedule is { IsActive: true, OurId: null }
            from actor in schedule.Actors
            select (Holder: staff.PersonOf(actor) is { } person ? KeyOf(person) : actor, slot)
        ).ToLookup(entry => (entry.Holder, entry.slot.Status), entry => entry.slot.Time);
    }

    /// <param name="needed">The specialties of the cases, each of which may have several codings.</param>
    public Hospital Hospital(IReadOnlyDictionary<Specialty, Codes> needed)
    {
        var surgeons = _staff
            .Roles.Select(roles => roles.Key)
            .Where(id => !_staff.IsAnaesthetist(id))
            .Select(id => new Surgeon(id, _staff.NameOf(id), Available(id)) { Away = Away(id) });
        return new Hospital(_conventions.Calendar, [.. Theatres(needed)], [.. surgeons], [.. Resources()]);
    }

    private static ResourceKey KeyOf(SurgeonId person) => new("Practitioner", person.Value);

    // Retiring a theatre's only service must not open it to every specialty.
    private static HashSet<Specialty>? EquippedFor(List<ServiceFact> services, IReadOnlyDictionary<Specialty, Codes> needed)
    {
        var offered = services.Exists(service => service.IsActive) ? services.FindAll(service => service.IsActive) : services;
        return offered.Count == 0
            ? null
            :
            [
                .. needed
                    .Where(specialty => offered.Exists(service => service.Specialties.Matches(specialty.Value)))
                    .Select(specialty => specialty.Key),
            ];
    }

    private IEnumerable<Theatre> Theatres(IReadOnlyDictionary<Specialty, Codes> needed)
    {
        var services = _facts
            .All<ServiceFact>()
            .SelectMany(service => service.Locations, (service, place) => (place, service))
            .ToLookup(entry => entry.place, entry => entry.service);
        var reserved = _conventions.Hospital.ReservedTheatres.Split(',', StringSplitOptions.TrimEntries);
        return from theatre in _facts.AllKnown.OfType<TheatreFact>()
               select new Theatre(new(theatre.Key.Id), theatre.Name)
               {
                   Specialties = EquippedFor([.. services[theatre.Key]], needed),
                   Reserved = reserved.Contains(theatre.Key.Id),
                   Closed = theatre.IsOutOfUse || _facts.IsDeleted(theatre.Key) ? [Window.Always] : Window.Merge(Unavailable(theatre.Key)),
               };
    }

    private IEnumerable<Resource> Resources()
    {
        var anaesthetists = _staff.Anaesthetists.Select(id =>
            Resource.Anaesthetist(Staff.AsResource(id), _staff.NameOf(id), Available(id), Away(id))
        );
        var equipment = _facts
            .All<DeviceFact>()
            .Select(device =>
                Resource.Equipment(
                    new($"{device.Key}"),
                    device.Name,
                    _conventions.Limits.Equipment[device.Type].TurnaroundMinutes,
                    device.IsOutOfUse ? [Window.Always] : Unavailable(device.Key)
                )
            );
        var wards = _conventions.Wards.Select(ward =>
            ward.Beds with
            {
                Closures =
                [
                    .. Unavailable(new("Location", ward.Location ?? ""))
                        .OrderBy(time => time.Start)
                        .Select(time => new Closure(time, 1)),
                ],
            }
        );
        Resource[] teams =
            _conventions.Staffing.Count == 0 ? [] : [Resource.StaffedTheatres(_conventions.Calendar, [.. _conventions.Staffing], _horizon)];
        return [.. anaesthetists, .. equipment, .. wards, .. teams];
    }

    private IEnumerable<Window> Unavailable(ResourceKey holder) => _dated[(holder, SlotStatus.BusyUnavailable)];

    // The engine's windows are for the beginning of setup. Ending them early keeps the start of surgery inside too.
    private IReadOnlyList<Window> Available(SurgeonId person) =>
        Window.Merge(
            Window
                .Merge(_staff.Roles[person].SelectMany(Shifts).Concat(_dated[(KeyOf(person), SlotStatus.Free)]))
                .Select(shift => shift with { End = shift.End - _conventions.Hospital.SetupMinutes })
        );

    private IReadOnlyList<Window> Away(SurgeonId person) =>
        Window.Merge(
            _staff.Roles[person].SelectMany(role => role.Away).Where(_horizon.Overlaps).Concat(Unavailable(KeyOf(person)))
        );

    private IEnumerable<Window> Shifts(RoleFact role)
    {
        var (first, last) = (_conventions.Calendar.DateOf(_horizon.Start), _conventions.Calendar.DateOf(_horizon.End));
        foreach (var hours in role.Hours ?? [new([], _conventions.Hospital.Opens, _conventions.Hospital.Closes)])
        {
            for (var date = first; date < last; date = date.AddDays(1))
            {
                if (hours.Days.Count == 0 || hours.Days.Contains(date.DayOfWeek))
                {
                    var end = At(hours.To <= hours.From ? date.AddDays(1) : date, hours.To);
                    yield return new Window(
                        Moment.Max(At(date, hours.From), role.Period.Start),
                        Moment.Min(end, role.Period.End)
                    );
                }
            }
        }
    }

    private Moment At(DateOnly date, TimeOnly time) =>
        _clock.TryGetValue((date, time), out var known) ? known : _clock[(date, time)] = _conventions.Calendar.At(date, time);
}
