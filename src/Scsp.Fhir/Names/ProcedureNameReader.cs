using System.Text.Json;
using Scsp.Fhir.Client;
using Scsp.Records.Facts;

namespace Scsp.Fhir.Names;

/// <param name="Coded">What a code system calls it.</param>
/// <param name="FreeText">What somebody typed, which may mention the patient.</param>
internal sealed record ProcedureName(string? Coded, string? FreeText);

/// <summary>Asks the EHR what some orders are for.</summary>
internal sealed class ProcedureNameReader(FhirServer server, string baseUrl)
{
    /// <returns>Nothing while the EHR cannot be reached, since a report is of use without these names.</returns>
    public async Task<Dictionary<ResourceKey, ProcedureName>> ReadAsync(
        IReadOnlyList<ResourceKey> orders,
        CancellationToken cancellation
    )
    {
        try
        {
            var read = await new BatchReader(server, baseUrl).ReadAsync(orders, cancellation);
            return read.ToDictionary(order => order.Key, order => NameOf(order.Value.Child("code")));
        }
        catch (EhrException)
        {
            return [];
        }
    }

    private static ProcedureName NameOf(JsonElement concept)
    {
        var coding = concept.Items("coding").FirstOrDefault();
        return new ProcedureName(coding.Text("display") ?? coding.Text("code"), concept.Text("text"));
    }
}
