using Scsp.Records.Facts;
using Scsp.Records.Scope;
using Scsp.Records.Settings;

namespace Scsp.Fhir.Mirroring;

/// <summary>
/// Which of a hospital's thousands of PractitionerRoles are ours: those of our specialties, and of whoever is named.
/// </summary>
internal sealed class OurRoles
{
    /// <summary>SNOMED CT's surgical specialties, for a theatre that names none of its own.</summary>
    private static readonly string[] Surgical =
    [
        "394609007", // General surgery
        "394801008", // Trauma and orthopaedics
        "394610002", // Neurosurgery
        "394611003", // Plastic surgery
        "394612005", // Urology
        "394604002", // Ear, nose and throat surgery
        "394594003", // Ophthalmology
        "394603008", // Cardiothoracic surgery
        "408466002", // Cardiac surgery
        "408463005", // Vascular surgery
        "408464004", // Colorectal surgery
        "408469009", // Breast surgery
        "394539006", // Paediatric surgery
        "394585009", // Obstetrics and gynaecology
        "394586005", // Gynaecology
        "394605001", // Oral surgery
        "408477008", // Transplantation surgery
        "394732004", // Surgical specialty
    ];

    public OurRoles(FactSet facts, RecordScope scope, Conventions conventions)
    {
        var services = facts
            .All<ServiceFact>()
            .Where(service => !service.Specialties.IsEmpty && scope.Concerns(service))
            .ToList();
        var orders = facts.All<OrderFact>().Where(order => order.State == OrderState.Active).ToList();
        var roles = facts.All<RoleFact>().ToList();
        var served = services.SelectMany(service => service.Locations).ToHashSet();
        HasGeneralTheatre = scope.Theatres.Any(theatre => !served.Contains(theatre.Key));
        var sessions = conventions.Sessions.Select(session => session.Settings).ToList();
        var owners = sessions.SelectMany(session => HospitalSettings.IdsIn(session.Surgeons));
        Named =
        [
            .. orders.SelectMany(order => order.Performers ?? []),
            .. PeopleIn(scope.Bookings),
            .. owners.Select(id => new ResourceKey("Practitioner", id)),
        ];

        // A booking with no order is taken to be of its surgeon's specialty.
        var withoutOrders = PeopleIn(scope.Bookings.Where(booking => booking.Orders.Count == 0)).ToHashSet();
        var usual = roles
            .Where(role => withoutOrders.Contains(role.Practitioner) || withoutOrders.Contains(role.Key))
            .Where(role => role.OtherProfession is null && !conventions.Anaesthetics.Matches(role.Specialties));
        IEnumerable<Codes> stated =
        [
            .. services.Select(service => service.Specialties),
            .. orders.Select(order => order.Specialty),
            .. scope.Bookings.Select(booking => booking.Specialty),
            .. sessions.Select(session => Codes.Parse(session.Specialties)),
            .. usual.Select(role => role.Specialties),
            conventions.Limits.ScheduleAnaesthetists ? conventions.Anaesthetics : Codes.None,
        ];
        Specialties = [.. stated.SelectMany(codes => codes.BareCodes), .. HasGeneralTheatre ? Surgical : []];

        var ours = roles.Where(role => Named.Contains(role.Key) || role.Specialties.BareCodes.Any(Specialties.Contains));
        var namedByAlias = facts
            .All<PersonFact>()
            .Where(person => person.Aliases.Any(alias => Named.Contains(person.Key with { Id = alias })));
        Practitioners =
        [
            .. Named.Where(key => key.Type == "Practitioner"),
            .. namedByAlias.Select(person => person.Key),
            .. ours.Select(role => role.Practitioner),
        ];
    }

    /// <summary>Whether some theatre has no HealthcareService to give its specialties.</summary>
    public bool HasGeneralTheatre { get; }

    /// <summary>The Practitioners and roles on an active order, a booking or a session of the settings.</summary>
    public HashSet<ResourceKey> Named { get; }

    /// <summary>As bare codes.</summary>
    public HashSet<string> Specialties { get; }

    /// <summary>Every role of these is ours.</summary>
    public HashSet<ResourceKey> Practitioners { get; }

    public bool Includes(RoleFact role) => Practitioners.Contains(role.Practitioner);

    private static IEnumerable<ResourceKey> PeopleIn(IEnumerable<AppointmentFact> bookings) =>
        bookings.SelectMany(booking => booking.Participants).Where(party => party.IsPractitioner).Select(party => party.Actor);
}
