using System.Text.Json.Nodes;
using Firely.Fhir.Validation;
using Firely.Fhir.Validation.Compilation;
using Hl7.Fhir.Model;
using Hl7.Fhir.Serialization;
using Hl7.Fhir.Specification.Source;
using Hl7.Fhir.Specification.Terminology;

namespace Scsp.Worker.Tests.Profiles;

/// <summary>Firely's validator, knowing R4 and <c>fhir-profiles/</c>.</summary>
internal static class Conformance
{
    private static readonly Lazy<Validator> Validator = new(() =>
    {
        var ours = new DirectorySource(Folder!, new DirectorySourceSettings { IncludeSubDirectories = true });

        // R4 has known errata, such as in ref-1, which must be corrected before our snapshots inherit them.
        var corrected = new StructureDefinitionCorrectionsResolver(new MultiResolver(ours, ZipSource.CreateValidationSource()));
        var resolver = new CachedResolver(new SnapshotSource(new CachedResolver(corrected)));
        return new Validator(resolver, new LocalTerminologyService(resolver));
    });

    public static string Folder { get; } = Path.Combine(Machine.Root, "fhir-profiles");

    /// <summary>Settings that turn on every limit for the example hospital.</summary>
    public static Dictionary<string, string?> Limits { get; } =
        new()
        {
            ["Hospital:ScheduleAnaesthetists"] = "true",
            ["Hospital:StaffedTheatres"] = "08:00=3, 22:00=1",
            ["Hospital:RecoveryBeds"] = "2",
            ["Hospital:IntensiveCareBeds"] = "1",
            ["Hospital:Equipment:robot:TurnaroundMinutes"] = "30",
            ["Hospital:EarlyUnderAge"] = "16",
            ["Hospital:EarlyCodes"] = "latex",
            ["Hospital:WaitUntilReady"] = "true",
            ["Hospital:FastingMinutes"] = "360",
        };

    public static JsonObject Read(string path) => JsonNode.Parse(File.ReadAllText(Path.Combine(Folder, path)))!.AsObject();

    public static List<JsonObject> ExampleHospital() =>
        [.. Read("examples/hospital.json")["entry"]!.AsArray().Select(entry => entry!["resource"]!.AsObject())];

    /// <summary>What is wrong with a resource by R4, and by the profiles that it claims.</summary>
    public static List<string> Errors(JsonObject json)
    {
        var resource = new FhirJsonDeserializer().DeserializeResource(json.ToJsonString());
        lock (Validator)
        {
            return
            [
                .. Validator
                    .Value.Validate(resource)
                    .Issue.Where(issue => !issue.Success || issue.Details?.Text?.Contains("scsp.example") == true)
                    .Select(issue => $"{resource.TypeName}/{resource.Id}: {issue}"),
            ];
        }
    }

    public static void AssertValid(IEnumerable<JsonObject> resources)
    {
        var errors = resources.SelectMany(Errors).ToList();
        Assert.True(errors.Count == 0, string.Join('\n', errors));
    }

    public static List<string> CodesOf(string system) =>
        [
            .. new FhirJsonDeserializer()
                .Deserialize<CodeSystem>(Read($"terminology/CodeSystem-{system}.json").ToJsonString())
                .Concept.Select(concept => concept.Code!),
        ];
}
