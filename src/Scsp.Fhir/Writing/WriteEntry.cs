using System.Text.Json.Nodes;
using Hl7.Fhir.Model;
using Scsp.Fhir.Contract;
using Scsp.Records.Facts;

namespace Scsp.Fhir.Writing;

/// <summary>One resource to write.</summary>
/// <param name="Replaces">What the plan was based on; null when the resource is new.</param>
/// <param name="Build">
/// Gives the resource. If <see cref="IsShared"/>, it is handed the EHR's current one in full, to edit.
/// </param>
internal sealed record WriteEntry(ResourceKey Key, Fact? Replaces, Func<JsonObject?, JsonObject> Build)
{
    /// <summary>People edit these too, so they are read directly before they are written.</summary>
    public bool IsShared => Key.Type is "Appointment" or "Task" || IsTheEhrsSlot;

    /// <summary>Bookings are still worth writing without these.</summary>
    public bool IsOptional => Key.Type is "Task" or "Provenance" or "List" || IsTheEhrsSlot;

    /// <summary>What to leave alone for a while if the EHR refuses this: the resource, or for a new booking, its order.</summary>
    public ResourceKey Subject { get; init; } = Key;

    private bool IsTheEhrsSlot => Replaces is SlotFact { OurId: null };

    /// <summary>A resource that is wholly ours, under an id derived from what it stands for.</summary>
    public static WriteEntry Ours<T>(string id, Fact? replaces, T resource)
        where T : Resource, IIdentifiable<List<Identifier>>
    {
        resource.Id = replaces?.Key.Id ?? id;
        resource.Identifier = [new Identifier(Naming.Identifier, id)];
        return new WriteEntry(new ResourceKey(resource.TypeName, resource.Id), replaces, _ => FhirJson.Write(resource));
    }
}
