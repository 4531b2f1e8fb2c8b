using Scsp.Core.Time;

namespace Scsp.Fhir.Contract;

/// <summary>The contract as one hospital has configured it.</summary>
internal sealed class Terms(FhirSettings fhir, HospitalSettings hospital, BookingSettings bookings)
{
    /// <summary>How far back we read, in minutes: enough for yesterday's lists and for surgery across midnight.</summary>
    public const int LookBack = 2 * Day;

    /// <summary>How far ahead rosters and commitments are worked out, and so how far ahead a case can be placed.</summary>
    public const int LookAhead = 9 * Day;

    public const int Day = 24 * 60;

    public FhirSettings Fhir => fhir;

    public HospitalSettings Hospital => hospital;

    public BookingSettings Bookings => bookings;

    public HospitalCalendar Calendar { get; } = hospital.Calendar();

    /// <summary>The base address with no slash at its end.</summary>
    public string Base { get; } = fhir.BaseUrl.GetLeftPart(UriPartial.Path).TrimEnd('/');

    public Codes Theatre { get; } = Codes.Parse(fhir.Codes.Theatre);

    public Codes Surgery { get; } = Codes.Parse(fhir.Codes.Surgery);

    public Codes Surgeon { get; } = Codes.Parse(fhir.Codes.Surgeon);

    public Codes Anaesthetics { get; } = Codes.Parse(fhir.Codes.Anaesthetics);

    public Codes OutOfUse { get; } = Codes.Parse(fhir.Codes.OutOfUse);
}
