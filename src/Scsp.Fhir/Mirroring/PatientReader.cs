using System.Text.Json;
using Scsp.Fhir.Client;
using Scsp.Fhir.Contract;
using Scsp.Records.Facts;

namespace Scsp.Fhir.Mirroring;

/// <summary>
/// Asks for what list order needs to know about patients, and only about those who are coming to theatre. Neither type is
/// polled: each reconciliation forgets the answers, and so has them read again.
/// </summary>
internal sealed class PatientReader(FhirServer server, Mirror mirror, FhirContract contract)
{
    private const int IdsInAQuery = 40;

    public async Task ReadAsync(CancellationToken cancellation)
    {
        if (contract.PatientTypes.Count == 0)
        {
            return;
        }

        var booked = mirror
            .All<AppointmentFact>()
            .Where(booking => booking.IsLive)
            .SelectMany(booking => booking.Orders)
            .ToHashSet();
        var unknown = mirror
            .All<OrderFact>()
            .Where(order => order.State == OrderState.Active && (order.IsNonElective || booked.Contains(order.Key)))
            .Select(order => order.Patient)
            .Where(patient => patient is { Type: "Patient", IsAlias: false } && mirror.Find(patient) is null)
            .Distinct()
            .ToList();
        foreach (var some in unknown.Chunk(IdsInAQuery))
        {
            List<JsonElement> found = [];
            foreach (var type in contract.PatientTypes)
            {
                var ids = some.Select(patient => Uri.EscapeDataString(type == "Patient" ? patient.Id : $"{patient}"));
                var query = $"{(type == "Patient" ? "_id" : "patient")}={string.Join(',', ids)}";
                await server.SearchAsync(type, query, page => found.AddRange(page.Resources), cancellation);
            }

            // An empty Patient records that we have asked. A server that ignores the search must not fill the mirror with others.
            var asked = some.Select(patient =>
                JsonSerializer.SerializeToElement(new { resourceType = patient.Type, id = patient.Id })
            );
            foreach (
                var resource in asked.Concat(
                    found.Where(resource => resource.Key() is { Type: "Flag" } || some.Contains(resource.Key()!.Value))
                )
            )
            {
                mirror.Accept(resource, isCurrent: true);
            }
        }
    }
}
