using System.Text.Json;
using System.Text.Json.Nodes;

namespace Scsp.Records.Tests;

/// <summary>The pieces that FHIR resources are built from.</summary>
internal static class Resources
{
    public const string General = "394609007";
    public const string Orthopaedic = "394801008";
    public const string Anaesthetics = "394577000";
    public const string Nurse = "224535009";

    public static object Concept(string code, string system = "http://snomed.info/sct") =>
        new { coding = new[] { new { system, code } } };

    public static object[] Concepts(params string[] codes) => [.. codes.Select(code => Concept(code))];

    public static object Ref(string reference) => new { reference };

    public static object[] Refs(params string[] references) => [.. references.Select(Ref)];

    public static object Number(string value) => new { system = "https://ehr.example/number", value };

    /// <param name="actor">A literal reference, or any other Reference.</param>
    public static JsonObject Party(object actor, string? type = null, string status = "accepted") =>
        Merge(
            new { actor = actor is string literal ? Ref(literal) : actor, status },
            new
            {
                type = type is null
                    ? null
                    : new[] { Concept(type, "http://terminology.hl7.org/CodeSystem/v3-ParticipationType") },
            }
        );

    public static object[] Notice(int minutes) =>
        [
            new
            {
                url = "https://scsp.example/fhir/StructureDefinition/notice",
                valueDuration = new { value = minutes, code = "min" },
            },
        ];

    /// <summary>Later parts win, and a null member is removed.</summary>
    public static JsonObject Merge(params object?[] parts)
    {
        JsonObject merged = [];
        foreach (var (name, value) in parts.OfType<object>().SelectMany(part => JsonSerializer.SerializeToNode(part)!.AsObject()))
        {
            merged.Remove(name);
            if (value is not null)
            {
                merged[name] = value.DeepClone();
            }
        }

        return merged;
    }
}
