using Hl7.Fhir.Model;

namespace Scsp.Sandbox;

/// <summary>Puts a log's own names in place of the synthetic ones.</summary>
/// <param name="names">Of theatres, surgeons and cases' procedures, by id.</param>
internal sealed class SandboxLabels(IReadOnlyDictionary<string, string> names)
{
    /// <returns>The same resource, changed.</returns>
    public Resource Apply(Resource resource)
    {
        switch (resource)
        {
            case Location theatre when names.TryGetValue(theatre.Id!, out var name):
                theatre.Name = name.All(char.IsAsciiDigit) ? $"Theatre {name}" : name;
                break;
            case Practitioner surgeon when names.TryGetValue(surgeon.Id!, out var name):
                surgeon.Name = [new() { Text = name }];
                break;
            case PractitionerRole { Practitioner: { } person }:
                person.Display = null;
                break;
            case ServiceRequest order when names.TryGetValue(order.Id!, out var procedure):
                order.Code = new CodeableConcept { Text = procedure.Length > 0 ? procedure : "Procedure not logged" };
                order.Subject!.Display = $"Patient of {order.Id}";
                break;
        }

        return resource;
    }
}
