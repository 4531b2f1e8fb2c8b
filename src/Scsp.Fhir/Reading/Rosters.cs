using Hl7.Fhir.Model;
using Scsp.Core.Model;
using Scsp.Core.Time;
using Scsp.Fhir.Contract;
using Scsp.Fhir.Facts;
using Scsp.Fhir.Mirroring;

namespace Scsp.Fhir.Reading;

/// <summary>Works out, for the days ahead, when each theatre is in use and each surgeon is there.</summary>
internal sealed class Rosters(Mirror mirror, Terms terms, Staff staff, Moment now)
{
    private readonly Window _horizon = new(now - Terms.Day, now + Terms.LookAhead);
    private readonly Dictionary<(DateOnly, TimeOnly), Moment> _clock = [];

    /// <param name="needed">The specialties of the cases, each of which may have several codings.</param>
    public Hospital Hospital(IReadOnlyDictionary<Specialty, Codes> needed)
    {
        var dated = (from slot in mirror.All<SlotFact>()
                     where slot.OurId is null && slot.Time.Overlaps(_horizon)
                     let schedule = mirror.Find<ScheduleFact>(slot.Schedule)
                     where schedule is { IsActive: true, OurId: null }
                     from actor in schedule.Actors
                     select (Holder: staff.PersonOf(actor) is { } person ? new ResourceKey("Practitioner", person.Value) : actor, slot))
            .ToLookup(entry => (entry.Holder, entry.slot.Status), entry => entry.slot.Time);
        var services = mirror.All<ServiceFact>().SelectMany(service => service.Locations, (service, place) => (place, service)).ToLookup(e => e.place, e => e.service);
        var reserved = terms.Hospital.ReservedTheatres.Split(',', StringSplitOptions.TrimEntries);

        var theatres =
            from copy in mirror.Copies.Values
            let theatre = copy.Fact as TheatreFact
            where theatre is not null
            select new Theatre(new(theatre.Key.Id), theatre.Name)
            {
                Specialties = Equipment([.. services[theatre.Key]], needed),
                Reserved = reserved.Contains(theatre.Key.Id),
                Closed = theatre.IsOutOfUse || copy.IsDeleted ? [Window.Always] : Window.Merge(dated[(theatre.Key, Slot.SlotStatus.BusyUnavailable)]),
            };
        var surgeons =
            from roles in staff.Roles
            let key = new ResourceKey("Practitioner", roles.Key.Value)
            let there = Window.Merge(roles.SelectMany(Shifts).Concat(dated[(key, Slot.SlotStatus.Free)]))

            // The engine's windows are for the beginning of setup. Ending them early keeps the start of surgery inside too.
            let available = Window.Merge(there.Select(shift => shift with { End = shift.End - terms.Hospital.SetupMinutes }))
            select new Surgeon(roles.Key, staff.NameOf(roles.Key), available)
            {
                Away = Window.Merge(roles.SelectMany(role => role.Away).Where(_horizon.Overlaps).Concat(dated[(key, Slot.SlotStatus.BusyUnavailable)])),
            };
        return new Hospital(terms.Calendar, [.. theatres], [.. surgeons]);
    }

    // Retiring a theatre's only service must not open it to every specialty.
    private static HashSet<Specialty>? Equipment(List<ServiceFact> services, IReadOnlyDictionary<Specialty, Codes> needed)
    {
        var offered = services.Exists(service => service.IsActive) ? services.FindAll(service => service.IsActive) : services;
        return offered.Count == 0 ? null
            : [.. needed.Where(specialty => offered.Exists(service => service.Specialties.Matches(specialty.Value))).Select(specialty => specialty.Key)];
    }

    private IEnumerable<Window> Shifts(RoleFact role)
    {
        var (first, last) = (terms.Calendar.DateOf(_horizon.Start), terms.Calendar.DateOf(_horizon.End));
        foreach (var hours in role.Hours ?? [new([], terms.Hospital.Opens, terms.Hospital.Closes)])
        {
            for (var date = first; date < last; date = date.AddDays(1))
            {
                if (hours.Days.Count == 0 || hours.Days.Contains(date.DayOfWeek))
                {
                    var end = At(hours.To <= hours.From ? date.AddDays(1) : date, hours.To);
                    yield return new Window(Moment.Max(At(date, hours.From), role.Period.Start), Moment.Min(end, role.Period.End));
                }
            }
        }
    }

    private Moment At(DateOnly date, TimeOnly time) =>
        _clock.TryGetValue((date, time), out var known) ? known : _clock[(date, time)] = terms.Calendar.At(date, time);
}
