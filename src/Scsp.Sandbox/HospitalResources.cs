using System.Globalization;
using Hl7.Fhir.Model;
using Scsp.Core.Model;
using Scsp.Core.Time;
using Scsp.Fhir.Contract;
using Scsp.Records.Facts;
using Scsp.Records.Settings;

namespace Scsp.Sandbox;

/// <summary>A synthetic hospital, written down as an EHR that follows the contract would.</summary>
internal static class HospitalResources
{
    public const string SpecialtySystem = $"{Naming.Base}/sandbox/specialty";

    private static readonly CodeSettings Defaults = new();
    private static readonly UrgencySettings Urgency = new();

    public static IEnumerable<Resource> Of(Theatre theatre) =>
        [
            new Location
            {
                Id = theatre.Id.Value,
                Name = Named("Theatre", theatre.Id.Value),
                Status = Location.LocationStatus.Active,
                Type = [Codes.Parse(Defaults.Theatre).ToConcept()],
                PartOf = OrganisationResources.At(theatre.Site).FirstOrDefault(),
                HoursOfOperation = OrganisationResources.DatedHours(theatre) is null ? [] : [new() { AllDay = false }],
            },
            Roster("Location", theatre.Id.Value),
            new HealthcareService
            {
                Id = $"in-{theatre.Id}",
                Location = [new($"Location/{theatre.Id}")],
                Specialty = [.. (theatre.Specialties ?? new HashSet<Specialty>()).DefaultIfEmpty(new("none")).Select(Concept)],
            },
        ];

    /// <summary>Someone with no regular hours and a dated roster.</summary>
    /// <param name="setup">A scenario's shift is when setup may begin, and a roster's must hold the start of surgery too.</param>
    public static IEnumerable<Resource> Person(
        string id,
        string kind,
        CodeableConcept? specialty,
        IEnumerable<Window> shifts,
        int setup,
        IEnumerable<SiteId>? sites = null
    ) =>
        [
            new PractitionerRole
            {
                Id = $"role-{id}",
                Practitioner = new($"Practitioner/{id}", Named(kind, id)),
                Specialty = specialty is null ? [] : [specialty],
                Location = [.. (sites ?? []).SelectMany(site => OrganisationResources.At(site))],
                AvailableTime = [new() { AllDay = false }],
            },
            new Practitioner { Id = id, Name = [new() { Text = Named(kind, id) }] },
            Roster("Practitioner", id),
            .. shifts.Select(
                (shift, index) =>
                    RosterSlot("Practitioner", id, $"shift{index}", Slot.SlotStatus.Free, shift with { End = shift.End + setup })
            ),
        ];

    public static Schedule Roster(string type, string id) => new() { Id = $"roster-{type}-{id}", Actor = [new($"{type}/{id}")] };

    /// <summary>Entries in a roster that take time away.</summary>
    public static IEnumerable<Slot> Absences(string type, string id, params IEnumerable<Window> times) =>
        times.Select(
            (time, index) => RosterSlot(type, id, $"away{index}-{time.Start.Minutes}", Slot.SlotStatus.BusyUnavailable, time)
        );

    /// <summary>
    /// A deadline that no priority stands for gets the next more urgent one. An elective is dated back from when it is due.
    /// </summary>
    public static ServiceRequest Order(Case @case, List<CodeableConcept> details) =>
        new()
        {
            Id = @case.Id.Value,
            Extension =
                @case.Kind != CaseKind.AddOn
                    ? []
                    :
                    [
                        new(
                            Defaults.NoticeExtension,
                            new Duration
                            {
                                Value = @case.Notice,
                                Code = "min",
                                System = "http://unitsofmeasure.org",
                            }
                        ),
                    ],
            Status = RequestStatus.Active,
            Intent = RequestIntent.Order,
            Category = [Codes.Parse(Defaults.Surgery).ToConcept()],
            Priority = PriorityOf(@case),
            Code = new CodeableConcept { Text = Vocabulary.ProcedureOf(@case) },
            OrderDetail = details,
            LocationReference = OrganisationResources.At(@case.Site),
            Subject = PatientOf(@case),
            AuthoredOnElement = new(
                (
                    @case.Kind == CaseKind.NonElective ? @case.Listed : @case.Due - (Urgency.Category3Days * Conventions.Day)
                ).ToDateTimeOffset()
            ),
            PerformerType = @case.Specialty is { } specialty ? Concept(specialty) : null,
            Performer = [.. @case.Surgeons.Select(surgeon => new ResourceReference($"Practitioner/{surgeon}"))],
            Occurrence = new Timing
            {
                Repeat = new()
                {
                    Duration = @case.Duration,
                    DurationUnit = Timing.UnitsOfTime.Min,
                    Bounds = @case.Ready is { } ready ? new Period { StartElement = Time(ready) } : null,
                },
            },
        };

    /// <summary>A patient with a number from the range that is kept for fiction. Everyone is an adult.</summary>
    public static Patient Patient(PatientId id)
    {
        var number = Vocabulary.NumberIn(id.Value);
        return new()
        {
            Id = id.Value,
            Identifier = [new($"{Naming.Base}/sandbox/patient", $"TEST-{id}")],
            Name = [new() { Text = Vocabulary.NameOf(id) }],
            BirthDate = $"{new DateOnly(1940, 1, 1).AddDays(number * 37 % 21_000):O}",
            Telecom = [new(ContactPoint.ContactPointSystem.Phone, null, $"555-01{number % 100:00}")],
        };
    }

    public static Appointment Appointment(Case @case, Booking booking, Hospital hospital) =>
        new()
        {
            Id = $"booking-{@case.Id}",
            Status = Hl7.Fhir.Model.Appointment.AppointmentStatus.Booked,
            BasedOn =
            [
                .. OrganisationResources
                    .Parts(@case)
                    .Prepend(@case)
                    .Select(part => new ResourceReference($"ServiceRequest/{part.Id}")),
            ],
            Start = booking.Start.ToDateTimeOffset(),
            End = (booking.Start + @case.Duration).ToDateTimeOffset(),
            Participant =
            [
                new() { Actor = PatientOf(@case), Status = ParticipationStatus.Accepted },
                Party($"Location/{booking.Theatre}"),
                Party($"Practitioner/{booking.Surgeon}", Defaults.Surgeon),
                .. @case.Team.Select(member => Party($"Practitioner/{member}", $"{CodeSystems.ParticipationType}|SPRF")),
                .. booking.Resources.Select(id => LimitResources.Participant(id, hospital)),
            ],
        };

    public static Appointment.ParticipantComponent Party(string actor, string? types = null) =>
        new()
        {
            Actor = new(actor),
            Type = types is null ? [] : [Codes.Parse(types).ToConcept()],
            Status = ParticipationStatus.Accepted,
        };

    public static Encounter Encounter(Surgery surgery) =>
        new()
        {
            Id = $"theatre-{surgery.Case.Id}",
            Status = surgery.End is null
                ? Hl7.Fhir.Model.Encounter.EncounterStatus.InProgress
                : Hl7.Fhir.Model.Encounter.EncounterStatus.Finished,
            Class = new("http://terminology.hl7.org/CodeSystem/v3-ActCode", "IMP"),
            Subject = PatientOf(surgery.Case),
            BasedOn = [new($"ServiceRequest/{surgery.Case.Id}")],
            Period = new() { StartElement = Time(surgery.Start), EndElement = surgery.End is { } end ? Time(end) : null },
            Location = [new() { Location = new($"Location/{surgery.Theatre}") }],
        };

    /// <summary>"OR04" is "Theatre 4" to the people who work in it.</summary>
    public static string Named(string kind, string id) =>
        int.TryParse(id.TrimStart([.. id.TakeWhile(char.IsLetter)]), CultureInfo.InvariantCulture, out var number)
            ? $"{kind} {number}"
            : id;

    public static Slot RosterSlot(string type, string id, string name, Slot.SlotStatus status, Window time) =>
        new()
        {
            Id = $"{name}-{type}-{id}",
            Schedule = new($"Schedule/{Roster(type, id).Id}"),
            Status = status,
            Start = time.Start.ToDateTimeOffset(),
            End = time.End.ToDateTimeOffset(),
        };

    private static RequestPriority PriorityOf(Case @case) =>
        (@case.Due - @case.Listed) switch
        {
            _ when @case.Kind != CaseKind.NonElective => RequestPriority.Routine,
            var within when within >= Urgency.UrgentMinutes => RequestPriority.Urgent,
            var within when within >= Urgency.AsapMinutes => RequestPriority.Asap,
            _ => RequestPriority.Stat,
        };

    private static FhirDateTime Time(Moment moment) => new(moment.ToDateTimeOffset());

    private static ResourceReference PatientOf(Case @case) => new($"Patient/{@case.Patient}", Vocabulary.NameOf(@case.Patient));

    public static CodeableConcept Concept(Specialty specialty) =>
        new(SpecialtySystem, specialty.Value, Vocabulary.NameOf(specialty), text: null);
}
