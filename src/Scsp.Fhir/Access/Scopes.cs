using Scsp.Fhir.Contract;

namespace Scsp.Fhir.Access;

/// <summary>The SMART scopes that we ask for, unless <c>Fhir:Auth:Scopes</c> gives others.</summary>
internal sealed class Scopes(FhirContract contract, bool writes)
{
    private static readonly string[] WrittenTypes = ["Appointment", "Schedule", "Slot", "Task", "List"];

    /// <summary>All that is useful, and then the same without each of the types that scheduling can do without.</summary>
    public IEnumerable<(string Text, string[] LeftOut)> WidestFirst(bool smartVersion1)
    {
        if (contract.Fhir.Auth.Scopes is { } given)
        {
            return [(given, [])];
        }

        string[][] choices = [[], ["Patient"], ["Practitioner"], ["Patient", "Practitioner"]];
        return choices
            .Where(leftOut => leftOut.All(contract.CanDoWithout))
            .Select(leftOut => (For(contract.ReadTypes.Except(leftOut), smartVersion1), leftOut));
    }

    private string For(IEnumerable<string> types, bool smartVersion1)
    {
        var (read, change, add) = smartVersion1 ? ("read", "*", "write") : ("rs", "crus", "cu");
        var scopes = types.Select(type => $"system/{type}.{(writes && WrittenTypes.Contains(type) ? change : read)}");
        return string.Join(' ', writes ? scopes.Append($"system/Provenance.{add}") : scopes);
    }
}
