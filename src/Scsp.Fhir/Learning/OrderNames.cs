using System.Text.Json;
using Hl7.Fhir.Model;
using Scsp.Core.Durations;
using Scsp.Fhir.Client;
using Scsp.Fhir.Contract;

namespace Scsp.Fhir.Learning;

/// <summary>
/// What an order calls its procedure and specialty. The mirror keeps these digests, in an extension, and never the text.
/// </summary>
internal readonly record struct OrderNames(Wording Procedure, Wording ProcedureCodes, Wording Specialty)
{
    private const char Separator = '/';

    /// <summary>It exists only in the mirror.</summary>
    public static string Extension { get; } = Naming.Definition("mirrored-names");

    /// <summary>From an order as the EHR gave it.</summary>
    public static OrderNames In(JsonElement order)
    {
        var (code, specialty) = (order.Child("code"), order.Child("performerType"));
        return new OrderNames(
            Wording.OfProcedure(Codings(code, "display").FirstOrDefault() ?? code.Text("text")),
            Wording.OfNames(Codings(code, "code")),
            Wording.OfNames([.. Codings(specialty, "code"), .. Codings(specialty, "display"), specialty.Text("text")])
        );
    }

    /// <summary>From an order in the mirror.</summary>
    public static OrderNames In(ServiceRequest order) =>
        (order.GetExtension(Extension)?.Value as FhirString)?.Value?.Split(Separator) is [var procedure, var codes, var specialty]
            ? new OrderNames(new(procedure), new(codes), new(specialty))
            : default;

    public JsonElement ToExtension() =>
        JsonSerializer.SerializeToElement(
            new
            {
                url = Extension,
                valueString = string.Join(Separator, Procedure.Digest, ProcedureCodes.Digest, Specialty.Digest),
            }
        );

    private static IEnumerable<string> Codings(JsonElement concept, string member) =>
        concept.Items("coding").Select(coding => coding.Text(member)).OfType<string>();
}
