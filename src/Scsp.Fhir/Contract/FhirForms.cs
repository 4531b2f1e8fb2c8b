using Hl7.Fhir.Model;
using Scsp.Core.Time;
using Scsp.Records.Facts;

namespace Scsp.Fhir.Contract;

/// <summary>How the record's own small types are spelt in FHIR.</summary>
internal static class FhirForms
{
    extension(ResourceKey key)
    {
        /// <summary>Its address relative to the base.</summary>
        public string Path => $"{key.Type}/{Uri.EscapeDataString(key.Id)}";

        /// <summary>
        /// Reads a relative, absolute or versioned reference. Null if it is contained, logical or on another server.
        /// </summary>
        public static ResourceKey? From(string? reference, string serverBase)
        {
            var path = reference?.Trim() ?? "";
            if (path.StartsWith($"{serverBase}/", StringComparison.OrdinalIgnoreCase))
            {
                path = path[serverBase.Length..];
            }

            if (path.TrimStart('/').Split('/') is not (([_, _] or [_, _, "_history", _]) and [var type, var id, ..]))
            {
                return null;
            }

            var isWellFormed = type.Length > 0 && type.All(char.IsAsciiLetter) && id.Trim('.').Length > 0;
            return isWellFormed ? new ResourceKey(string.Intern(type), id) : null;
        }
    }

    extension(Codes codes)
    {
        public static Codes Of(params IEnumerable<CodeableConcept?> concepts) =>
            Codes.Of(concepts.SelectMany(concept => concept?.Coding ?? []));

        public static Codes Of(IEnumerable<Coding?> codings) =>
            new(
                from coding in codings
                where !string.IsNullOrWhiteSpace(coding?.Code)
                select (coding.System, coding.Code!.Trim())
            );

        public CodeableConcept ToConcept() => new() { Coding = [new Coding(codes.Preferred.System, codes.Preferred.Code)] };
    }

    extension(OrderFact order)
    {
        /// <summary>The patient, for use in another resource, from where one that the order contains cannot be reached.</summary>
        public ResourceReference PatientReference() =>
            order.Subject switch
            {
                { Reference: { } reference } => new ResourceReference(reference),
                { Value: { } value } subject => new ResourceReference
                {
                    Type = "Patient",
                    Identifier = new(subject.System, value),
                },
                _ => new ResourceReference { Type = "Patient", Display = $"The patient of {order.Key}" },
            };
    }

    public static string ToInstant(this HospitalCalendar calendar, Moment moment) =>
        calendar.Local(moment).ToString("yyyy-MM-dd'T'HH:mm:sszzz", System.Globalization.CultureInfo.InvariantCulture);

    public static string ToCode(this AppointmentStatus status) =>
        System.Text.Json.JsonNamingPolicy.KebabCaseLower.ConvertName($"{status}");

    /// <summary>The member of one of our enums that has the same name as Firely's.</summary>
    public static T As<T>(this Enum code)
        where T : struct, Enum => Enum.Parse<T>($"{code}");
}
