using Scsp.Records.Settings;

namespace Scsp.Fhir.Contract;

/// <summary>The addresses in <c>fhir-profiles/</c>.</summary>
internal static class Naming
{
    public const string Base = CodeSystems.Scsp;
    public const string Identifier = $"{Base}/identifier";
    public const string Disruptions = $"{Base}/CodeSystem/disruption";
    public const string Reactions = $"{Base}/CodeSystem/reaction";
    public const string Tasks = $"{Base}/CodeSystem/task";

    public const string AnswerBy = $"{Base}/StructureDefinition/answer-by";
    public const string HeldForSurgery = $"{Base}/StructureDefinition/held-for-surgery";

    public static string Definition(string name) => CodeSystems.Definition(name);
}
