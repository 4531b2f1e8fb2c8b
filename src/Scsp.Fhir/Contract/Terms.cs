using Scsp.Core.Limits;
using Scsp.Core.Model;
using Scsp.Core.Time;

namespace Scsp.Fhir.Contract;

/// <summary>The contract as one hospital has configured it.</summary>
internal sealed class Terms(FhirSettings fhir, HospitalSettings hospital, LimitSettings limits, BookingSettings bookings)
{
    /// <summary>How far back we read, in minutes: enough for yesterday's lists and for surgery across midnight.</summary>
    public const int LookBack = 2 * Day;

    /// <summary>How far ahead rosters and commitments are worked out, and so how far ahead a case can be placed.</summary>
    public const int LookAhead = 9 * Day;

    public const int Day = 24 * 60;

    public FhirSettings Fhir => fhir;

    public HospitalSettings Hospital => hospital;

    public LimitSettings Limits => limits;

    public BookingSettings Bookings => bookings;

    public HospitalCalendar Calendar { get; } = hospital.Calendar();

    /// <summary>The base address with no slash at its end.</summary>
    public string Base { get; } = fhir.BaseUrl.GetLeftPart(UriPartial.Path).TrimEnd('/');

    public Codes Theatre { get; } = Codes.Parse(fhir.Codes.Theatre);

    public Codes Surgery { get; } = Codes.Parse(fhir.Codes.Surgery);

    public Codes Surgeon { get; } = Codes.Parse(fhir.Codes.Surgeon);

    public Codes Anaesthetics { get; } = Codes.Parse(fhir.Codes.Anaesthetics);

    public Codes OutOfUse { get; } = Codes.Parse(fhir.Codes.OutOfUse);

    public Codes Anaesthetist { get; } = Codes.Parse(fhir.Codes.Anaesthetist);

    public Codes NoAnaesthetist { get; } = Codes.Parse(limits.ScheduleAnaesthetists ? fhir.Codes.NoAnaesthetist : "");

    public Codes IntensiveCare { get; } = Codes.Parse(limits.IntensiveCareBeds is null ? "" : fhir.Codes.IntensiveCare);

    public Codes Early { get; } = Codes.Parse(limits.EarlyCodes);

    public Codes Infectious { get; } = Codes.Parse(limits.InfectiousCodes);

    public IReadOnlyList<StaffingLevel> Staffing { get; } = limits.Staffing();

    /// <summary>The wards that have beds set.</summary>
    public IReadOnlyList<Ward> Wards { get; } =
    [
        .. limits.RecoveryBeds is { } recovery ? [new(Resource.RecoveryBeds(recovery), limits.RecoveryLocation)] : (Ward[])[],
        .. limits.IntensiveCareBeds is { } beds
            ? [new(Resource.IntensiveCareBeds(beds), limits.IntensiveCareLocation)]
            : (Ward[])[],
    ];

    /// <summary>
    /// Locations come first, since they decide which Encounters matter. Progress comes last, so that a booking is never
    /// newer than what we know of its surgery.
    /// </summary>
    public IReadOnlyList<string> PolledTypes { get; } =
    [
        "Location",
        "HealthcareService",
        "PractitionerRole",
        .. If(limits.Equipment.Count > 0, "Device"),
        "Schedule",
        "Slot",
        "Task",
        "ServiceRequest",
        "Appointment",
        "Encounter",
        "Procedure",
    ];

    /// <summary>What is read about patients, which is nothing unless list order needs it.</summary>
    public IReadOnlyList<string> PatientTypes { get; } =
    [.. If(limits.EarlyUnderAge is not null, "Patient"), .. If(limits.EarlyCodes + limits.InfectiousCodes != "", "Flag")];

    /// <summary>The keys of <c>Hospital:Equipment</c> that some codes name.</summary>
    public IEnumerable<string> EquipmentAmong(Codes codes) =>
        limits.Equipment.Keys.Where(type => codes.BareCodes.Contains(type, StringComparer.OrdinalIgnoreCase));

    /// <summary>Whether a code in an order's detail is one that we act on.</summary>
    public bool Heeds(Codes detail) =>
        Array.Exists([NoAnaesthetist, IntensiveCare, Early, Infectious], detail.Matches) || EquipmentAmong(detail).Any();

    public ResourceId? WardAt(ResourceKey place) =>
        Wards.FirstOrDefault(ward => place.Type == "Location" && place.Id == ward.Location)?.Beds.Id;

    private static string[] If(bool isSet, string type) => isSet ? [type] : [];
}

/// <param name="Location">The id of its Location, if the hospital has given one.</param>
internal sealed record Ward(Resource Beds, string? Location);
