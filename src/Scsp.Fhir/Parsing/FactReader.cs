using System.Text.Json;
using Hl7.Fhir.Model;
using Hl7.Fhir.Utility;
using Scsp.Fhir.Client;
using Scsp.Fhir.Contract;
using Scsp.Records.Facts;

namespace Scsp.Fhir.Parsing;

/// <summary>Turns one resource into a fact. Whatever the resource holds, it is used, ignored or set aside.</summary>
internal sealed class FactReader(FhirContract contract, Func<ResourceKey, bool> isTheatre)
{
    private readonly PlaceParser _places = new(contract, new FhirValues(contract));
    private readonly PeopleParser _people = new(contract, new FhirValues(contract));
    private readonly OrderParser _orders = new(contract, new FhirValues(contract));
    private readonly AppointmentParser _appointments = new(contract, new FhirValues(contract));
    private readonly ProgressParser _progress = new(contract, new FhirValues(contract), isTheatre);
    private readonly LimitParser _limits = new(contract, new FhirValues(contract));

    /// <summary>Null if the resource does not concern us.</summary>
    public Fact? Read(ResourceKey key, string json)
    {
        var raw = JsonElement.Parse(json);
        Fact? fact;
        try
        {
            fact = Read(FhirJson.Read(json), raw.LastUpdated());
        }
        catch (Exception failure)
            when (failure
                    is UnusableException
                        or CodedException
                        or FormatException
                        or InvalidOperationException
                        or ArgumentException
                        or InvalidCastException
                        or OverflowException
                        or NotSupportedException
                        or NullReferenceException
                        or JsonException
            )
        {
            fact = new SetAside(
                failure is UnusableException ? failure.Message : "an element does not have the form that R4 gives it",
                [.. References(raw)]
            )
            {
                IsUrgent =
                    key.Type == "ServiceRequest"
                    && raw.Text("status") is not ("draft" or "on-hold" or "revoked" or "completed" or "entered-in-error")
                    && raw.Text("priority") is not (null or "routine"),
            };
        }

        return fact is null
            ? null
            : fact with
            {
                Key = key,
                Version = raw.Child("meta").Text("versionId"),
                Updated = raw.LastUpdated(),
                Aliases = MirroredReferences.AliasesOf(raw, (fact as LocationFact)?.Name ?? (fact as PersonFact)?.Name),
                OurId = raw.Items("identifier")
                    .FirstOrDefault(identifier => identifier.Text("system") == Naming.Identifier)
                    .Text("value"),
            };
    }

    private Fact? Read(Resource resource, DateTimeOffset? lastUpdated) =>
        resource switch
        {
            Location location => _places.Read(location),
            HealthcareService service => _places.Read(service),
            Schedule schedule => _places.Read(schedule),
            Slot slot => _places.Read(slot),
            Practitioner practitioner => PeopleParser.Read(practitioner),
            PractitionerRole role => _people.Read(role),
            Patient patient => _people.Read(patient),
            ServiceRequest order => _orders.Read(order, lastUpdated),
            Appointment appointment => _appointments.Read(appointment),
            Encounter encounter => _progress.Read(encounter),
            Procedure procedure => _progress.Read(procedure),
            Hl7.Fhir.Model.Task task => TaskParser.Read(task),
            Device device => _limits.Read(device),
            Flag flag => _limits.Read(flag),
            Hl7.Fhir.Model.List list => _limits.Read(list),
            _ => null,
        };

    private IEnumerable<ResourceKey> References(JsonElement json) =>
        json.ValueKind switch
        {
            JsonValueKind.Array => json.EnumerateArray().SelectMany(References),
            JsonValueKind.Object when ResourceKey.From(json.Text("reference"), contract.Base) is { } key => [key],
            JsonValueKind.Object => json.EnumerateObject().SelectMany(property => References(property.Value)),
            _ => [],
        };
}
