using Scsp.Core.Time;
using Scsp.Fhir.Contract;
using Scsp.Records.Facts;
using Scsp.Records.Scope;
using Scsp.Records.Settings;

namespace Scsp.Fhir.Mirroring;

/// <summary>
/// How far into the EHR we read at one moment: the record's scope, and the orders that are about to be offered.
/// </summary>
internal sealed class ReadingReach
{
    /// <summary>What is due within this is polled. What is further off waits for a reconciliation.</summary>
    private const int ImminentMinutes = 2 * Conventions.Day;

    private readonly Mirror _mirror;
    private readonly FhirContract _contract;
    private readonly List<AppointmentFact> _imminent;

    /// <param name="offered">Orders from the waiting list that a decision would book.</param>
    public ReadingReach(Mirror mirror, FhirContract contract, IReadOnlySet<ResourceKey> offered, Moment now)
    {
        _mirror = mirror;
        _contract = contract;
        Now = now;
        Scope = new RecordScope(mirror.Facts, contract, now);
        Roles = new OurRoles(mirror.Facts, Scope, contract);
        Theatres = [.. Scope.Theatres.Select(theatre => theatre.Key)];
        _imminent = [.. Scope.Bookings.Where(IsImminent)];

        var booked = Scope
            .Bookings.Where(booking => booking.IsLive && booking.Start >= Since)
            .SelectMany(booking => booking.Orders)
            .ToHashSet();
        var orders = mirror.All<OrderFact>().Where(order => order.IsUrgent || offered.Contains(order.Key)).ToList();
        Pressing = orders.FindAll(order => !booked.Contains(order.Key));
        Orders = [.. Scope.Orders, .. orders.Select(order => order.Key)];
        Holders = [.. Scope.Holders, .. orders.SelectMany(order => order.Performers ?? [])];
        Patients = [.. Scope.Patients, .. WithOtherEntries(orders.Select(order => order.Patient))];
        ImminentOrders =
        [
            .. _imminent.SelectMany(booking => booking.Orders).Where(Orders.Contains),
            .. orders.Select(order => order.Key),
        ];
        ImminentPatients = WithOtherEntries(
            _imminent.Select(booking => booking.Patient).OfType<ResourceKey>().Concat(orders.Select(order => order.Patient))
        );
    }

    public Moment Now { get; }

    public Moment Since => Now - Conventions.LookBack;

    public RecordScope Scope { get; }

    public OurRoles Roles { get; }

    public HashSet<ResourceKey> Theatres { get; }

    /// <summary>The theatres, people, devices and wards whose diaries are read.</summary>
    public HashSet<ResourceKey> Holders { get; }

    public HashSet<ResourceKey> Orders { get; }

    /// <summary>The orders that may be given a booking now: the urgent and the offered that have none.</summary>
    public List<OrderFact> Pressing { get; }

    public HashSet<ResourceKey> ImminentOrders { get; }

    public HashSet<ResourceKey> Patients { get; }

    public HashSet<ResourceKey> ImminentPatients { get; }

    /// <summary>
    /// Those who are coming to theatre, and those on the waiting list. Nothing is kept about any other patient.
    /// </summary>
    public HashSet<ResourceKey> SurgicalPatients =>
        field ??= [.. Patients, .. WithOtherEntries(ActiveOrders.Select(order => order.Patient))];

    /// <summary>All that is to be read by id, unless a search has found it.</summary>
    public HashSet<ResourceKey> Referred =>
        field ??= [
            .. Scope
                .Referred.Concat(Patients)
                .Concat(Holders)
                .Concat(Roles.Named)
                .Concat(_contract.TheatreIds.Select(id => new ResourceKey("Location", id)))
                .Where(key => !key.IsAlias && _contract.ReadTypes.Contains(key.Type)),
        ];

    /// <summary>What bookings, roles and pressing orders name by an identifier that nothing we have read answers to.</summary>
    public IEnumerable<ResourceKey> Unresolved =>
        Scope
            .Bookings.Where(booking => booking.HoldsTime && booking.Start < Now + Conventions.LookAhead)
            .SelectMany(booking => booking.Participants.Select(party => party.Actor).Concat(booking.Orders))
            .Concat(Patients)
            .Concat(Holders)
            .Concat(Scope.HoldersOfRoles)
            .Where(key => key.IsAlias);

    /// <summary>Whether this hospital is seen to spell a reference in a way that a plain search may not find.</summary>
    public bool HasUnusualReferences =>
        _mirror.Copies.Any(entry =>
            entry.Key.Type is "Appointment" or "Encounter" or "Schedule"
            && (
                entry.Value.Json.Contains("/_history/", StringComparison.Ordinal)
                || entry.Value.Json.Contains("/identifier:", StringComparison.Ordinal)
                || entry.Value.Json.Contains("\"reference\":\"http", StringComparison.Ordinal)
            )
        );

    private IEnumerable<OrderFact> ActiveOrders => _mirror.All<OrderFact>().Where(order => order.State == OrderState.Active);

    /// <summary>What a change to would matter at once, and may not show in any search by reference.</summary>
    public IEnumerable<ResourceKey> Watched(bool withOrders) =>
        [
            .. _mirror.All<AppointmentFact>().Where(IsImminent).Select(appointment => appointment.Key),
            .. _mirror
                .All<ProgressFact>()
                .Where(progress => progress is { IsEncounter: true, IsOver: false })
                .Select(each => each.Key),
            .. Theatres,
            .. Holders.Where(holder => holder.Type == "Practitioner"),
            .. Roles.Practitioners,
            .. ImminentPatients,
            .. withOrders ? Orders : [],
        ];

    private bool IsImminent(AppointmentFact appointment) =>
        appointment.HoldsTime
        && appointment.Start < Now + ImminentMinutes
        && (appointment.End ?? appointment.Start) > Now - Conventions.Day;

    /// <summary>Some patients, with each Patient that answers to their identifier or is linked to them.</summary>
    private HashSet<ResourceKey> WithOtherEntries(IEnumerable<ResourceKey> patients)
    {
        var all = patients.ToHashSet();
        var entries = _mirror
            .All<PatientFact>()
            .Where(patient => patient.Links.Count + patient.Aliases.Count > 0)
            .Select(patient => (patient, Names: patient.Aliases.Select(alias => patient.Key with { Id = alias })))
            .ToList();
        for (var count = 0; count < all.Count;)
        {
            count = all.Count;
            foreach (var (patient, names) in entries)
            {
                var isOneOfThem = all.Contains(patient.Key) || all.Overlaps(patient.Links) || all.Overlaps(names);
                all.UnionWith(isOneOfThem ? [patient.Key, .. patient.Links] : []);
            }
        }

        return all;
    }
}
