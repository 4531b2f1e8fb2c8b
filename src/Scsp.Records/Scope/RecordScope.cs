using Scsp.Core.Model;
using Scsp.Core.Time;
using Scsp.Records.Facts;
using Scsp.Records.Identity;
using Scsp.Records.Settings;

namespace Scsp.Records.Scope;

/// <summary>The part of a whole hospital's record that is about our surgery, as far as the facts read so far show it.</summary>
internal sealed class RecordScope
{
    private readonly FactSet _asRead;
    private readonly ResolvedRecord _record;
    private readonly HashSet<ResourceKey> _holders;

    public RecordScope(FactSet asRead, Conventions conventions, Moment now)
    {
        _asRead = asRead;
        _record = new ResolvedRecord(asRead, conventions, now);
        var facts = _record.Facts;
        Theatres = [.. facts.All<TheatreFact>()];
        Bookings = [.. facts.All<AppointmentFact>().Where(booking => facts.TheatreIn(booking) is not null)];

        var current = Bookings.Where(booking => booking.HoldsTime && booking.Start < _record.Horizon.End).ToList();
        var booked = current.SelectMany(booking => booking.Orders).ToHashSet();
        var coming = facts.All<OrderFact>().Where(order => order.IsUrgent || booked.Contains(order.Key)).ToList();
        var parties = current.SelectMany(booking => booking.Participants).Select(party => party.Actor).ToList();
        Orders = ById(coming.SelectMany(order => order.Chain.Append(order.Key)));
        People = PeopleAmong([.. parties, .. coming.SelectMany(order => order.Performers ?? [])]);
        Patients = WithLinks(parties.Concat(coming.Select(order => order.Patient)).Where(key => key.Type == "Patient"));
        _holders =
        [
            .. Theatres.Select(theatre => theatre.Key),
            .. People,
            .. facts.All<DeviceFact>().Select(device => device.Key),
            .. conventions.Wards.SelectMany(ward => ward.Locations),
        ];
    }

    public IReadOnlyList<TheatreFact> Theatres { get; }

    /// <summary>The Appointments in our theatres, whatever their status.</summary>
    public IReadOnlyList<AppointmentFact> Bookings { get; }

    /// <summary>The orders that are urgent, or booked in the days that are planned. The waiting list is not among them.</summary>
    public IReadOnlySet<ResourceKey> Orders { get; }

    /// <summary>The Practitioners and roles of our surgeons and anaesthetists, and of whoever is on a booking.</summary>
    public IReadOnlySet<ResourceKey> People { get; }

    /// <summary>Those who are booked in the days that are planned or have an urgent order, with their other entries.</summary>
    public IReadOnlySet<ResourceKey> Patients { get; }

    /// <summary>Whatever has a diary that we heed: our theatres, people, equipment and wards.</summary>
    public IReadOnlySet<ResourceKey> Holders => _holders;

    /// <summary>Whom our people's roles belong to. One that is still an alias has not been found.</summary>
    public IEnumerable<ResourceKey> HoldersOfRoles =>
        _record.Facts.All<RoleFact>().Where(role => People.Contains(role.Key)).Select(role => role.Practitioner);

    /// <summary>The beds of each ward, at each of our sites if there are several.</summary>
    public IEnumerable<ResourceId> WardBeds =>
        from ward in _record.Conventions.Wards
        from site in _record.Sites.Ours.Cast<SiteId?>().DefaultIfEmpty()
        select ward.Id.At(_record.Sites.PoolFor(site));

    /// <summary>What the facts that concern us refer to by id. Reading these may bring more into scope.</summary>
    public IReadOnlySet<ResourceKey> Referred =>
        field ??= ById([.. _asRead.All<Fact>().Where(IsAboutSurgery).SelectMany(References), .. People, .. Patients]);

    /// <summary>Those of <see cref="Referred"/> that have not been read.</summary>
    public IEnumerable<ResourceKey> Missing => Referred.Where(key => !_asRead.Knows(key));

    /// <summary>Whether an Appointment is in one of our theatres, or is for an order for surgery.</summary>
    public bool IsSurgical(AppointmentFact appointment)
    {
        var resolved = _record.Facts.LastKnown(appointment.Key) as AppointmentFact ?? appointment;
        return _record.Facts.TheatreIn(resolved) is not null
            || resolved.Orders.Any(order => _record.Facts.LastKnown(order) is OrderFact or SetAside);
    }

    /// <summary>An Appointment's participants who are ours, however it names them.</summary>
    public IEnumerable<Participant> OursIn(AppointmentFact appointment) =>
        (_record.Facts.LastKnown(appointment.Key) as AppointmentFact ?? appointment).Participants.Where(party =>
            _holders.Contains(party.Actor) || Patients.Contains(party.Actor)
        );

    /// <summary>Whether a fact can bear on any of our cases.</summary>
    public bool Concerns(Fact fact) =>
        IsAboutSurgery(fact)
        || Referred.Contains(fact.Key)
        || fact switch
        {
            AppointmentFact appointment => OursIn(appointment).Any(),
            LocationFact place => place.Exclusion is not null,
            AlertFact alert => Patients.Contains(alert.Patient),
            SetAside aside => aside.Key.Type is "ServiceRequest" or "Location" || aside.Mentions.Any(IsOurs),
            _ => false,
        };

    private static HashSet<ResourceKey> ById(IEnumerable<ResourceKey> keys) => [.. keys.Where(key => !key.IsAlias)];

    private bool IsOurs(ResourceKey key) => _holders.Contains(key) || _asRead.LastKnown(key) is OrderFact;

    private bool IsAboutSurgery(Fact fact) =>
        (_record.Facts.LastKnown(fact.Key) ?? fact) switch
        {
            OrderFact or RoleFact or DeviceFact or TaskFact or WardListFact or { OurId: not null } => true,
            LocationFact place => place is TheatreFact || place.Exclusion is not null,
            ServiceFact service => service.Locations.Any(_holders.Contains),
            AppointmentFact appointment => IsSurgical(appointment),
            ProgressFact progress => _record.Facts.TheatreOf(progress) is not null || progress.Orders.Any(IsOurs),
            ScheduleFact schedule => schedule.Actors.Any(_holders.Contains),
            SlotFact slot => _record.Facts.Find<ScheduleFact>(slot.Schedule)?.Actors.Any(_holders.Contains) == true,
            _ => false,
        };

    private IEnumerable<ResourceKey> References(Fact fact) =>
        fact switch
        {
            TheatreFact or LocationFact => Outward([fact.Key]),
            RoleFact role => People.Contains(role.Key) ? Outward(role.Places) : [],
            DeviceFact device => Outward(device.Places),
            OrderFact order => [.. Outward(order.Places), .. order.State == OrderState.Active ? order.BasedOn : []],
            AppointmentFact booking =>
            [
                .. booking.Orders,
                .. booking.HoldsTime ? booking.Slots : [],
                .. booking.Slots.Select(_asRead.Find<SlotFact>).OfType<SlotFact>().Select(slot => slot.Schedule),
                .. booking.Participants.Select(party => party.Actor).Where(actor => actor.Type == "Location"),
            ],
            ProgressFact { IsEncounter: true } encounter => [.. encounter.Appointments, .. encounter.Orders],
            SlotFact slot => [slot.Schedule],
            _ => [],
        };

    /// <summary>Some Locations, and all that they are known to be part of.</summary>
    private HashSet<ResourceKey> Outward(IEnumerable<ResourceKey> places) =>
        Closure(
            places.Where(place => place.Type == "Location"),
            place => (_asRead.LastKnown(place) as LocationFact)?.PartOf is { } parent ? [parent] : []
        );

    private HashSet<ResourceKey> WithLinks(IEnumerable<ResourceKey> patients)
    {
        var links = _asRead
            .All<PatientFact>()
            .SelectMany(patient => patient.Links.SelectMany(other => new[] { (patient.Key, other), (other, patient.Key) }))
            .ToLookup(link => link.Item1, link => link.Item2);
        return ById(Closure(patients, patient => links[patient]));
    }

    // A doctor whose Practitioner is inactive stays in scope, or we would never learn that they are back.
    private HashSet<ResourceKey> PeopleAmong(List<ResourceKey> named)
    {
        var staff = _record.Staff;
        var doctors = _record.Facts.All<RoleFact>().Where(role => role is { IsActive: true, OtherProfession: null });
        var people = named.Concat(doctors.Select(role => role.Key)).Select(staff.PersonOf).OfType<SurgeonId>().ToHashSet();
        return ById([
            .. people.Select(Staff.KeyOf),
            .. people.SelectMany(staff.AllRolesOf).Select(role => role.Key),
            .. named.Where(key => key.Type == "PractitionerRole"),
        ]);
    }

    private static HashSet<ResourceKey> Closure(IEnumerable<ResourceKey> start, Func<ResourceKey, IEnumerable<ResourceKey>> next)
    {
        HashSet<ResourceKey> reached = [];
        for (var open = new Queue<ResourceKey>(start); open.TryDequeue(out var key);)
        {
            if (reached.Add(key))
            {
                next(key).ToList().ForEach(open.Enqueue);
            }
        }

        return reached;
    }
}
