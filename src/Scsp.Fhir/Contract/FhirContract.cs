using Scsp.Records.Settings;

namespace Scsp.Fhir.Contract;

/// <summary>
/// A hospital's conventions, with the FHIR server that holds its record and the resource types that we read there.
/// </summary>
internal sealed class FhirContract(FhirSettings fhir, HospitalSettings hospital, LimitSettings limits, BookingSettings bookings)
    : Conventions(fhir.Codes, hospital, limits, bookings)
{
    public FhirSettings Fhir { get; } = fhir;

    /// <summary>The base address with no slash at its end.</summary>
    public string Base { get; } = fhir.BaseUrl.GetLeftPart(UriPartial.Path).TrimEnd('/');

    /// <summary>Every type that is read.</summary>
    public IReadOnlyList<string> ReadTypes =>
        field ??= [
            "Location",
            "HealthcareService",
            "Practitioner",
            "PractitionerRole",
            "Schedule",
            "Slot",
            "Task",
            "ServiceRequest",
            "Appointment",
            "Encounter",
            "Procedure",
            "Patient",
            .. If(Limits.Equipment.Count > 0, "Device"),
            .. If(Limits.EarlyCodes + Limits.InfectiousCodes != "", "Flag"),
            .. If(Wards.Count > 0, "List"),
        ];

    /// <summary>Whether scheduling goes on, with a notice, if this client may not read a type.</summary>
    public bool CanDoWithout(string type) => type == "Practitioner" || (type == "Patient" && Limits.EarlyUnderAge is null);

    private static string[] If(bool isSet, string type) => isSet ? [type] : [];
}
