using System.Buffers;
using System.Text;
using System.Text.Json;
using Scsp.Fhir.Client;
using Scsp.Fhir.Contract;
using Scsp.Fhir.Parsing;
using Scsp.Records.Facts;

namespace Scsp.Fhir.Mirroring;

/// <summary>Cuts a resource down to the elements that scheduling reads. Names of patients, notes and reasons are never kept.</summary>
internal sealed class Trimmer(FhirContract contract)
{
    private static readonly Dictionary<string, string[]> Kept = new()
    {
        ["Location"] = ["status", "operationalStatus", "name", "type"],
        ["HealthcareService"] = ["active", "specialty", "location"],
        ["Practitioner"] = ["name"],
        ["PractitionerRole"] = ["active", "period", "practitioner", "specialty", "availableTime", "notAvailable"],
        ["Schedule"] = ["active", "actor", "planningHorizon"],
        ["Slot"] = ["schedule", "status", "start", "end"],
        ["ServiceRequest"] =
        [
            "status",
            "category",
            "priority",
            "doNotPerform",
            "subject",
            "authoredOn",
            "performerType",
            "performer",
            "occurrenceTiming",
        ],
        ["Appointment"] = ["status", "start", "end", "minutesDuration", "slot", "basedOn", "participant"],
        ["Encounter"] = ["status", "basedOn", "appointment", "period", "location", "participant"],
        ["Procedure"] = ["status", "basedOn", "performedPeriod", "performedDateTime", "performer", "location"],
        ["Task"] = ["status", "statusReason", "description"],
        ["Device"] = ["status", "type", "deviceName"],
        ["Patient"] = ["birthDate"],
        ["Flag"] = ["status", "code", "subject", "period"],
        ["List"] = ["entry"],
    };

    private readonly string[] _extensions =
    [
        contract.Fhir.Codes.UrgencyExtension,
        contract.Fhir.Codes.NoticeExtension,
        Naming.Definition("first-given"),
        .. contract.Limits.FastingMinutes is null ? (string[])[] : [contract.Fhir.Codes.LastMealExtension],
    ];

    public string Trim(ResourceKey key, JsonElement resource)
    {
        var buffer = new ArrayBufferWriter<byte>();
        using (var writer = new Utf8JsonWriter(buffer))
        {
            writer.WriteStartObject();
            writer.WriteString("resourceType", key.Type);
            writer.WriteString("id", key.Id);
            writer.WriteStartObject("meta");
            Copy(writer, resource.Child("meta"), ["versionId", "lastUpdated"]);
            writer.WriteEndObject();
            WriteAll(
                writer,
                "identifier",
                [.. resource.Items("identifier").Where(identifier => identifier.Text("system") == Naming.Identifier)]
            );
            JsonElement[] names = key.Type == "ServiceRequest" ? [MirroredNames.ExtensionFor(resource)] : [];
            WriteAll(
                writer,
                "extension",
                [.. resource.Items("extension").Where(extension => _extensions.Contains(extension.Text("url"))), .. names]
            );
            WriteAll(writer, "orderDetail", [.. resource.Items("orderDetail").Where(IsHeeded)]);
            Copy(
                writer,
                resource,
                Kept.GetValueOrDefault(key.Type, []),
                isStaff: key.Type is "Practitioner" or "PractitionerRole"
            );
            Copy(
                writer,
                resource,
                key.Type == "ServiceRequest" && contract.Limits.WaitUntilReady ? ["occurrencePeriod", "occurrenceDateTime"] : []
            );
            writer.WriteEndObject();
        }

        return Encoding.UTF8.GetString(buffer.WrittenSpan);
    }

    private static void Copy(Utf8JsonWriter writer, JsonElement parent, IEnumerable<string> names, bool isStaff = false)
    {
        foreach (
            var name in names.Where(name => parent.Child(name).ValueKind is not (JsonValueKind.Undefined or JsonValueKind.Null))
        )
        {
            writer.WritePropertyName(name);
            Write(writer, parent.Child(name), isStaff);
        }
    }

    private static void WriteAll(Utf8JsonWriter writer, string name, List<JsonElement> items)
    {
        if (items.Count > 0)
        {
            writer.WriteStartArray(name);
            items.ForEach(item => Write(writer, item, isStaff: false));
            writer.WriteEndArray();
        }
    }

    private static void Write(Utf8JsonWriter writer, JsonElement value, bool isStaff)
    {
        switch (value.ValueKind)
        {
            case JsonValueKind.Object:
                writer.WriteStartObject();
                Copy(
                    writer,
                    value,
                    value.EnumerateObject().Select(member => member.Name).Distinct().Where(name => !IsFreeText(name)),
                    isStaff
                );
                writer.WriteEndObject();
                break;
            case JsonValueKind.Array:
                writer.WriteStartArray();
                foreach (var item in value.EnumerateArray())
                {
                    Write(writer, item, isStaff);
                }

                writer.WriteEndArray();
                break;
            default:
                value.WriteTo(writer);
                break;
        }

        bool IsFreeText(string name) =>
            name is ['_', ..] or "identifier" or "description"
            || (!isStaff && name is "display" or "text")
            || (
                name == "extension"
                && value.Items(name).Any(extension => extension.Text("url") != Naming.Definition("expected-stay"))
            );
    }

    private bool IsHeeded(JsonElement detail) =>
        contract.Heeds(
            Codes.Of(
                detail.Items("coding").Select(coding => new Hl7.Fhir.Model.Coding(coding.Text("system"), coding.Text("code")))
            )
        );
}
