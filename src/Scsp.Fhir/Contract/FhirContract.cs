using Scsp.Records.Settings;

namespace Scsp.Fhir.Contract;

/// <summary>A hospital's conventions, with the FHIR server that holds its record and the resource types that we read there.</summary>
internal sealed class FhirContract(FhirSettings fhir, HospitalSettings hospital, LimitSettings limits, BookingSettings bookings)
    : Conventions(fhir.Codes, hospital, limits, bookings)
{
    public FhirSettings Fhir { get; } = fhir;

    /// <summary>The base address with no slash at its end.</summary>
    public string Base { get; } = fhir.BaseUrl.GetLeftPart(UriPartial.Path).TrimEnd('/');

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

    /// <summary>Every type that is read.</summary>
    public IEnumerable<string> ReadTypes =>
        PolledTypes.Union(["Practitioner", "Patient", .. PatientTypes, .. If(Wards.Count > 0, "List")]);

    /// <summary>Whether scheduling goes on, with a notice, if this client may not read a type.</summary>
    public bool CanDoWithout(string type) => type == "Practitioner" || (type == "Patient" && Limits.EarlyUnderAge is null);

    private static string[] If(bool isSet, string type) => isSet ? [type] : [];
}
