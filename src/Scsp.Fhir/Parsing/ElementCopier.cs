using System.Text.Json;
using Scsp.Fhir.Client;
using Scsp.Fhir.Contract;

namespace Scsp.Fhir.Parsing;

/// <summary>
/// Copies elements into the mirror without their free text, and with an alias for each reference that has no id.
/// </summary>
/// <param name="keepsText">For staff, whose names and professions are shown.</param>
internal sealed class ElementCopier(Utf8JsonWriter writer, MirroredReferences references, bool keepsText)
{
    public void CopyMembers(JsonElement parent, IEnumerable<string> names)
    {
        var present = names.Where(name => parent.Child(name).ValueKind is not (JsonValueKind.Undefined or JsonValueKind.Null));
        foreach (var name in present)
        {
            writer.WritePropertyName(name);
            Copy(name, parent.Child(name));
        }
    }

    public void CopyList(string name, List<JsonElement> items)
    {
        if (items.Count > 0)
        {
            writer.WriteStartArray(name);
            items.ForEach(item => Copy(name, item));
            writer.WriteEndArray();
        }
    }

    private void Copy(string name, JsonElement value)
    {
        switch (value.ValueKind)
        {
            case JsonValueKind.Object when references.AliasFor(name, value) is { } alias:
                writer.WriteStartObject();
                writer.WriteString("reference", $"{alias}");
                CopyMembers(value, keepsText ? ["display"] : []);
                writer.WriteEndObject();
                break;
            case JsonValueKind.Object:
                writer.WriteStartObject();
                var members = value.EnumerateObject().Select(member => member.Name).Distinct();
                CopyMembers(value, members.Where(member => !IsFreeText(member, value)));
                writer.WriteEndObject();
                break;
            case JsonValueKind.Array:
                writer.WriteStartArray();
                value.EnumerateArray().ToList().ForEach(item => Copy(name, item));
                writer.WriteEndArray();
                break;
            default:
                value.WriteTo(writer);
                break;
        }
    }

    private bool IsFreeText(string member, JsonElement parent) =>
        member switch
        {
            ['_', ..] or "identifier" or "description" => true,
            "display" or "text" => !keepsText,
            "extension" => parent.Items(member).Any(extension => extension.Text("url") != Naming.Definition("expected-stay")),
            _ => false,
        };
}
