using System.Security.Cryptography;
using System.Text;

namespace Scsp.Fhir.Contract;

/// <summary>The addresses in <c>fhir-profiles/</c>, and the ids of what we create.</summary>
internal static class Naming
{
    public const string Base = "https://scsp.example/fhir";
    public const string Identifier = $"{Base}/identifier";
    public const string Disruptions = $"{Base}/CodeSystem/disruption";
    public const string Reactions = $"{Base}/CodeSystem/reaction";
    public const string Tasks = $"{Base}/CodeSystem/task";
    public const string Snomed = "http://snomed.info/sct";
    public const string ParticipationType = "http://terminology.hl7.org/CodeSystem/v3-ParticipationType";

    public static string Definition(string name) => $"{Base}/StructureDefinition/{name}";

    /// <summary>An id that follows from what a resource stands for, so that making it twice makes the same one.</summary>
    public static string Id(string kind, params IEnumerable<string> standsFor) =>
        $"scsp-{kind}-{Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(string.Join('\n', standsFor))), 0, 16)}";
}
