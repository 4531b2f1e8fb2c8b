using System.Globalization;
using Hl7.Fhir.Model;
using Scsp.Core.Model;
using Scsp.Core.Time;
using Scsp.Fhir.Contract;

namespace Scsp.Sandbox;

/// <summary>A synthetic hospital, written down as an EHR that follows the contract would.</summary>
internal static class Records
{
    public const string SpecialtySystem = $"{Naming.Base}/sandbox/specialty";

    private static readonly CodeSettings Defaults = new();
    private static readonly UrgencySettings Urgency = new();

    public static IEnumerable<Resource> Of(Theatre theatre) =>
    [
        new Location { Id = theatre.Id.Value, Name = Named("Theatre", theatre.Id.Value), Status = Location.LocationStatus.Active, Type = [Codes.Parse(Defaults.Theatre).First()] },
        new HealthcareService
        {
            Id = $"in-{theatre.Id}",
            Location = [new($"Location/{theatre.Id}")],
            Specialty = [.. (theatre.Specialties ?? new HashSet<Specialty>()).DefaultIfEmpty(new("none")).Select(Concept)],
        },
    ];

    /// <summary>A surgeon with no regular hours and a dated roster.</summary>
    /// <param name="setup">A scenario's shift is when setup may begin, and a roster's must hold the start of surgery too.</param>
    public static IEnumerable<Resource> Of(Surgeon surgeon, int setup) =>
    [
        new PractitionerRole
        {
            Id = $"role-{surgeon.Id}",
            Practitioner = new($"Practitioner/{surgeon.Id}", Named("Surgeon", surgeon.Id.Value)),
            AvailableTime = [new() { AllDay = false }],
        },
        new Practitioner { Id = surgeon.Id.Value, Name = [new() { Text = Named("Surgeon", surgeon.Id.Value) }] },
        new Schedule { Id = $"roster-{surgeon.Id}", Actor = [new($"Practitioner/{surgeon.Id}")] },
        .. surgeon.Available.Select((shift, index) => new Slot
        {
            Id = $"shift-{surgeon.Id}-{index}",
            Schedule = new($"Schedule/roster-{surgeon.Id}"),
            Status = Slot.SlotStatus.Free,
            Start = shift.Start.ToDateTimeOffset(),
            End = (shift.End + setup).ToDateTimeOffset(),
        }),
    ];

    public static Slot Absence(SurgeonId surgeon, Window time) => new()
    {
        Id = $"away-{surgeon}-{time.Start.Minutes}",
        Schedule = new($"Schedule/roster-{surgeon}"),
        Status = Slot.SlotStatus.BusyUnavailable,
        Start = time.Start.ToDateTimeOffset(),
        End = time.End.ToDateTimeOffset(),
    };

    /// <summary>A deadline that no priority stands for gets the next more urgent one. An elective is dated back from when it is due.</summary>
    public static ServiceRequest Order(Case @case) => new()
    {
        Id = @case.Id.Value,
        Extension = @case.Kind != CaseKind.AddOn ? [] : [new(Defaults.NoticeExtension, new Duration { Value = @case.Notice, Code = "min", System = "http://unitsofmeasure.org" })],
        Status = RequestStatus.Active,
        Intent = RequestIntent.Order,
        Category = [Codes.Parse(Defaults.Surgery).First()],
        Priority = @case.Kind != CaseKind.NonElective ? RequestPriority.Routine
            : @case.Due - @case.Listed >= Urgency.UrgentMinutes ? RequestPriority.Urgent
            : @case.Due - @case.Listed >= Urgency.AsapMinutes ? RequestPriority.Asap
            : RequestPriority.Stat,
        Code = new CodeableConcept { Text = $"Synthetic {@case.Specialty} procedure" },
        Subject = PatientOf(@case),
        AuthoredOnElement = new((@case.Kind == CaseKind.NonElective ? @case.Listed : @case.Due - (Urgency.Category3Days * Terms.Day)).ToDateTimeOffset()),
        PerformerType = @case.Specialty is { } specialty ? Concept(specialty) : null,
        Performer = [.. @case.Surgeons.Select(surgeon => new ResourceReference($"Practitioner/{surgeon}"))],
        Occurrence = new Timing { Repeat = new() { Duration = @case.Duration, DurationUnit = Timing.UnitsOfTime.Min } },
    };

    public static Appointment Appointment(Case @case, Booking booking) => new()
    {
        Id = $"booking-{@case.Id}",
        Status = Hl7.Fhir.Model.Appointment.AppointmentStatus.Booked,
        BasedOn = [new($"ServiceRequest/{@case.Id}")],
        Start = booking.Start.ToDateTimeOffset(),
        End = (booking.Start + @case.Duration).ToDateTimeOffset(),
        Participant =
        [
            new() { Actor = PatientOf(@case), Status = ParticipationStatus.Accepted },
            new() { Actor = new($"Location/{booking.Theatre}"), Status = ParticipationStatus.Accepted },
            new() { Actor = new($"Practitioner/{booking.Surgeon}"), Type = [Codes.Parse(Defaults.Surgeon).First()], Status = ParticipationStatus.Accepted },
        ],
    };

    public static Encounter Encounter(Surgery surgery) => new()
    {
        Id = $"theatre-{surgery.Case.Id}",
        Status = surgery.End is null ? Hl7.Fhir.Model.Encounter.EncounterStatus.InProgress : Hl7.Fhir.Model.Encounter.EncounterStatus.Finished,
        Class = new("http://terminology.hl7.org/CodeSystem/v3-ActCode", "IMP"),
        Subject = PatientOf(surgery.Case),
        BasedOn = [new($"ServiceRequest/{surgery.Case.Id}")],
        Period = new() { StartElement = Time(surgery.Start), EndElement = surgery.End is { } end ? Time(end) : null },
        Location = [new() { Location = new($"Location/{surgery.Theatre}") }],
    };

    /// <summary>"OR04" is "Theatre 4" to the people who work in it.</summary>
    public static string Named(string kind, string id) =>
        int.TryParse(id.TrimStart([.. id.TakeWhile(char.IsLetter)]), CultureInfo.InvariantCulture, out var number) ? $"{kind} {number}" : id;

    private static FhirDateTime Time(Moment moment) => new(moment.ToDateTimeOffset());

    private static ResourceReference PatientOf(Case @case) => new($"Patient/{@case.Patient}", $"Synthetic patient {@case.Patient}");

    private static CodeableConcept Concept(Specialty specialty) => new(SpecialtySystem, specialty.Value);
}
