using System.Text.Json;
using Hl7.Fhir.Model;
using Scsp.Core.Durations;
using Scsp.Fhir.Client;
using Scsp.Fhir.Contract;
using Scsp.Records.Learning;

namespace Scsp.Fhir.Parsing;

/// <summary>Carries an order's <see cref="OrderNames"/> in an extension that exists only in the mirror.</summary>
internal static class MirroredNames
{
    private const char Separator = '/';

    private static readonly string Url = Naming.Definition("mirrored-names");

    /// <summary>The extension for an order as the EHR gave it.</summary>
    public static JsonElement ExtensionFor(JsonElement order)
    {
        var code = order.Child("code");
        var specialty = order.Child("performerType");
        Wording[] names =
        [
            Wording.OfProcedure(Codings(code, "display").FirstOrDefault() ?? code.Text("text")),
            Wording.OfNames(Codings(code, "code")),
            Wording.OfNames([.. Codings(specialty, "code"), .. Codings(specialty, "display"), specialty.Text("text")]),
        ];
        var digests = string.Join(Separator, names.Select(name => name.Digest));
        return JsonSerializer.SerializeToElement(new { url = Url, valueString = digests });
    }

    /// <summary>The names of an order in the mirror.</summary>
    public static OrderNames In(ServiceRequest order) =>
        (order.GetExtension(Url)?.Value as FhirString)?.Value?.Split(Separator) is [var procedure, var codes, var specialty]
            ? new OrderNames(new(procedure), new(codes), new(specialty))
            : default;

    private static IEnumerable<string> Codings(JsonElement concept, string member) =>
        concept.Items("coding").Select(coding => coding.Text(member)).OfType<string>();
}
