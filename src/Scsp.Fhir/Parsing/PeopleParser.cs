using System.Text.RegularExpressions;
using Hl7.Fhir.Model;
using Scsp.Core.Time;
using Scsp.Fhir.Contract;
using Scsp.Records.Facts;
using static Scsp.Fhir.Parsing.FhirValues;

namespace Scsp.Fhir.Parsing;

/// <summary>Reads Practitioners, their roles, and Patients.</summary>
internal sealed partial class PeopleParser(FhirContract contract, FhirValues values)
{
    private const string ProviderTaxonomy = "http://nucc.org/provider-taxonomy";

    public static PersonFact Read(Practitioner practitioner)
    {
        var names = practitioner.Name.Select(name => name.Text ?? string.Join(' ', [.. name.Prefix, .. name.Given, name.Family]));
        return new PersonFact(names.Select(OneLine).FirstOrDefault(name => name is not null))
        {
            IsActive = practitioner.Active != false,
            Identifiers = Tokens(practitioner.Identifier),
        };
    }

    public RoleFact Read(PractitionerRole role)
    {
        if (values.Keys([role.Practitioner], "Practitioner") is not [var practitioner])
        {
            throw new UnusableException("practitioner does not refer to a Practitioner");
        }

        var hours = role.AvailableTime.Select(time =>
            values.Hours(time.DaysOfWeekElement, time.AllDay, time.AvailableStartTimeElement, time.AvailableEndTimeElement)
        );
        return new RoleFact(
            practitioner,
            OneLine(role.Practitioner!.Display),
            IsActive: role.Active != false,
            Codes.Of(role.Specialty),
            values.Period(role.Period, "period"),
            Hours: role.AvailableTime.Count == 0 ? null : [.. hours.OfType<WeeklyHours>()],
            values.Absences(role.NotAvailable.Select(absence => absence.During))
        )
        {
            OtherProfession = OtherProfession(role.Code),
            Places = [.. values.Keys(role.Location, "Location"), .. values.Keys([role.Organization], "Organization")],
        };
    }

    public PatientFact Read(Patient patient)
    {
        var born = Try(() => values.Start(patient.BirthDateElement, "birthDate")).Value;
        var isDated = born > Moment.DistantPast && born < Moment.DistantFuture;
        return new PatientFact(isDated ? contract.Calendar.DateOf(born!.Value) : null)
        {
            HasDied = patient.Deceased is FhirBoolean { Value: true },
            Links = values.Keys(patient.Link.Select(link => link.Other), "Patient"),
        };
    }

    private string? OtherProfession(List<CodeableConcept> concepts)
    {
        var codes = Codes.Of(concepts);
        var codings = concepts.SelectMany(concept => concept.Coding).ToList();
        var words = string.Join(' ', [.. concepts.Select(concept => concept.Text), .. codings.Select(coding => coding.Display)]);

        // In the provider taxonomy, physicians' codes begin with 20.
        var isDoctor =
            contract.Doctor.Matches(codes)
            || codings.Exists(coding => coding is { System: ProviderTaxonomy, Code: ['2', '0', ..] })
            || (DoctorsWords().IsMatch(words) && !OthersWords().IsMatch(words));
        return isDoctor ? null : OneLine(codes.IsEmpty ? words : string.Join(',', codes.BareCodes));
    }

    [GeneratedRegex(@"surgeon|doctor|physician|medical practitioner|anaesthetist|anesthesiologist", RegexOptions.IgnoreCase)]
    private static partial Regex DoctorsWords();

    [GeneratedRegex(@"nurs|assist|associate|techn|secretar|clerk|student", RegexOptions.IgnoreCase)]
    private static partial Regex OthersWords();
}
