using System.Text.Json.Nodes;
using Hl7.Fhir.Introspection;
using Hl7.Fhir.Model;
using Hl7.Fhir.Serialization;
using Hl7.Fhir.Specification;

namespace Scsp.Fhir.Contract;

/// <summary>
/// Firely's reader and writer for R4. Its ready-made ones go through <c>ModelInfo</c>, whose table of search parameters takes
/// 50 MB to compile, and the process never gets that back.
/// </summary>
internal static class FhirJson
{
    private static readonly ModelInspector R4 = InspectR4();
    private static readonly BaseFhirJsonSerializer Writer = new(R4);
    private static readonly BaseFhirJsonDeserializer Reader = new(
        R4,
        new DeserializerSettings().UsingMode(DeserializationMode.Ostrich)
    );

    /// <summary>Reads what it can, and complains of nothing that it can step over.</summary>
    public static Resource Read(string json) => Reader.DeserializeResource(json);

    public static JsonObject Write(Base element) => JsonNode.Parse(Writer.SerializeToString(element))!.AsObject();

    public static bool IsResourceType(string name) => R4.IsKnownResource(name);

    // Type by type, because importing a whole assembly asks its ModelInfo for the version.
    private static ModelInspector InspectR4()
    {
        var inspector = new ModelInspector(FhirRelease.R4);
        Type[] oneOfEachAssembly = [typeof(Base), typeof(StructureDefinition), typeof(Appointment)];
        var types = oneOfEachAssembly.SelectMany(type => type.Assembly.ExportedTypes);
        foreach (var type in types.Where(type => type.IsAssignableTo(typeof(Base)) && !type.ContainsGenericParameters))
        {
            inspector.ImportType(type);
        }

        return inspector;
    }
}
