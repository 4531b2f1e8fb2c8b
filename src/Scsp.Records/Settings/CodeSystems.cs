namespace Scsp.Records.Settings;

/// <summary>The addresses that the default codes and extensions belong to.</summary>
internal static class CodeSystems
{
    public const string Scsp = "https://scsp.example/fhir";
    public const string Snomed = "http://snomed.info/sct";
    public const string ParticipationType = "http://terminology.hl7.org/CodeSystem/v3-ParticipationType";

    public static string Definition(string name) => $"{Scsp}/StructureDefinition/{name}";
}
