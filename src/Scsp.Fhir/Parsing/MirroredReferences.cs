using System.Text.Json;
using Hl7.Fhir.Model;
using Scsp.Fhir.Client;
using Scsp.Fhir.Contract;
using Scsp.Records.Facts;

namespace Scsp.Fhir.Parsing;

/// <summary>
/// How the mirror spells a reference that gives no id on this server: an identifier, a name, a contained resource or another
/// server's address. Each becomes a reference to an <see cref="Alias"/>, so that nothing after this has to tell them apart.
/// </summary>
internal sealed class MirroredReferences(string serverBase, ResourceKey owner, JsonElement resource)
{
    /// <summary>The system of an identifier that the mirror keeps only as an alias.</summary>
    public const string AliasSystem = "urn:scsp:alias";

    private static readonly string SubjectUrl = Naming.Definition("mirrored-subject");

    /// <summary>What each element that holds references refers to, unless the reference says otherwise.</summary>
    private static readonly Dictionary<string, string> UsualTypes = new()
    {
        ["actor"] = Alias.AnyType,
        ["appointment"] = "Appointment",
        ["basedOn"] = "ServiceRequest",
        ["individual"] = "Practitioner",
        ["location"] = "Location",
        ["locationReference"] = "Location",
        ["managingOrganization"] = "Organization",
        ["organization"] = "Organization",
        ["other"] = "Patient",
        ["owner"] = "Organization",
        ["partOf"] = "Location",
        ["performer"] = "Practitioner",
        ["practitioner"] = "Practitioner",
        ["subject"] = "Patient",
    };

    /// <summary>
    /// The aliases of a mirrored resource's identifiers, and of its name if it is a place or a member of staff.
    /// </summary>
    public static List<string> AliasesOf(JsonElement mirrored, string? name) =>
        [.. mirrored.Items("identifier").SelectMany(AliasesOf), .. name is null ? (string[])[] : [Alias.OfName(name)]];

    /// <summary>An identifier answers to references with its system, and to those that give its value alone.</summary>
    public static string[] AliasesOf(JsonElement identifier) =>
        (identifier.Text("system"), identifier.Text("value")) switch
        {
            (_, null) or (Naming.Identifier, _) => [],
            (AliasSystem, var alias) => [alias],
            (null, var value) => [Alias.OfIdentifier(null, value)],
            var (system, value) => [Alias.OfIdentifier(system, value), Alias.OfIdentifier(null, value)],
        };

    /// <summary>How a mirrored order names its patient; null if only within itself, or by name.</summary>
    public static PatientReference? SubjectOf(ServiceRequest order)
    {
        var given = order.GetExtensionValue<ResourceReference>(SubjectUrl) ?? order.Subject;
        return given switch
        {
            { Identifier: { Value: { } value } identifier } => new PatientReference(null, identifier.System, value),
            { Reference: [not '#', ..] literal }
                when !literal.StartsWith("Patient/", StringComparison.Ordinal) || !Alias.Is(literal) => new PatientReference(
                literal
            ),
            _ => null,
        };
    }

    /// <summary>An extension that keeps an order's subject as it was given, if the mirror replaces it with an alias.</summary>
    public JsonElement? SubjectExtension()
    {
        var subject = resource.Child("subject");
        if (AliasFor("subject", subject) is null)
        {
            return null;
        }

        var identifier = IdentifierOf(Contained(subject) ?? subject);
        object? kept = (identifier.Text("value"), subject.Text("reference")) switch
        {
            ({ } value, _) => new { identifier = new { system = identifier.Text("system"), value } },
            (_, [not '#', ..] reference) => new { reference },
            _ => null,
        };
        return kept is null ? null : JsonSerializer.SerializeToElement(new { url = SubjectUrl, valueReference = kept });
    }

    /// <summary>What to keep in place of an element's value; null if it is not a reference, or is one by id.</summary>
    public ResourceKey? AliasFor(string element, JsonElement value)
    {
        var literal = value.Text("reference");
        if (!UsualTypes.TryGetValue(element, out var usual) || ResourceKey.From(literal, serverBase) is not null)
        {
            return null;
        }

        var contained = Contained(value);
        var holder = contained?.Child("practitioner") ?? default;
        if (holder.ValueKind == JsonValueKind.Object && Contained(holder)?.Key()?.Type != "PractitionerRole")
        {
            return ResourceKey.From(holder.Text("reference"), serverBase) ?? AliasFor("practitioner", holder);
        }

        var type = contained?.Text("resourceType") ?? value.Text("type")?.Split('/')[^1] ?? TypeIn(literal) ?? usual;
        return AliasOf(value, contained) is { } alias ? new ResourceKey(type, alias) : null;
    }

    private static string? TypeIn(string? address) =>
        address?.Split('/', '?').LastOrDefault(FhirJson.IsResourceType);

    private static JsonElement IdentifierOf(JsonElement json) =>
        json.Items("identifier").Append(json.Child("identifier")).FirstOrDefault(each => each.Text("value") is not null);

    private string? AliasOf(JsonElement reference, JsonElement? contained)
    {
        var identifier = new[] { IdentifierOf(reference), IdentifierOf(contained ?? default) }.FirstOrDefault(each =>
            each.ValueKind == JsonValueKind.Object
        );
        if (identifier.Text("value") is { } value)
        {
            return Alias.OfIdentifier(identifier.Text("system"), value);
        }

        var literal = reference.Text("reference");
        if (literal is [not '#', ..])
        {
            return Alias.OfStranger(literal);
        }

        var name = contained?.Text("name") ?? contained?.Items("name").FirstOrDefault().Text("text") ?? reference.Text("display");
        if (!string.IsNullOrWhiteSpace(name))
        {
            return Alias.OfName(name);
        }

        return literal is null ? null : Alias.OfStranger($"{owner}{literal}");
    }

    private JsonElement? Contained(JsonElement reference) =>
        reference.Text("reference") is ['#', .. var id]
            ? resource.Items("contained").Cast<JsonElement?>().FirstOrDefault(each => each!.Value.Text("id") == id)
            : null;
}
