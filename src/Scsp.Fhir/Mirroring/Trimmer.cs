using System.Buffers;
using System.Text;
using System.Text.Json;
using Scsp.Fhir.Client;
using Scsp.Fhir.Contract;
using Scsp.Fhir.Parsing;
using Scsp.Records.Facts;

namespace Scsp.Fhir.Mirroring;

/// <summary>
/// Cuts a resource down to the elements that scheduling reads. Names of patients, notes and reasons are never kept.
/// </summary>
internal sealed class Trimmer(FhirContract contract)
{
    private static readonly Dictionary<string, string[]> Kept = new Dictionary<string, string>
    {
        ["Location"] = "status operationalStatus name mode type physicalType partOf managingOrganization hoursOfOperation",
        ["HealthcareService"] = "active specialty location availableTime notAvailable",
        ["Practitioner"] = "active name",
        ["PractitionerRole"] = "active period practitioner organization code specialty location availableTime notAvailable",
        ["Schedule"] = "active specialty actor planningHorizon",
        ["Slot"] = "schedule specialty status start end",
        ["ServiceRequest"] =
            "basedOn status intent category priority doNotPerform subject authoredOn performerType performer "
            + "locationReference occurrenceTiming occurrencePeriod occurrenceDateTime",
        ["Appointment"] = "status cancelationReason specialty start end minutesDuration slot basedOn participant",
        ["Encounter"] = "status subject basedOn appointment period location participant",
        ["Procedure"] = "status category basedOn performedPeriod performedDateTime performer location",
        ["Task"] = "status statusReason description",
        ["Device"] = "status type deviceName location owner",
        ["Patient"] = "link",
        ["Flag"] = "status code subject period",
        ["List"] = "entry",
    }.ToDictionary(type => type.Key, type => type.Value.Split(' '));

    private readonly string[] _extensions =
    [
        contract.Fhir.Codes.UrgencyExtension,
        contract.Fhir.Codes.NoticeExtension,
        Naming.Definition("first-given"),
        Naming.AnswerBy,
        Naming.HeldForSurgery,
        .. contract.Limits.FastingMinutes is null ? (string[])[] : [contract.Fhir.Codes.LastMealExtension],
    ];

    public string Trim(ResourceKey key, JsonElement resource)
    {
        var buffer = new ArrayBufferWriter<byte>();
        using (var writer = new Utf8JsonWriter(buffer))
        {
            var references = new MirroredReferences(contract.Base, key, resource);
            var copier = new ElementCopier(writer, references, keepsText: key.Type is "Practitioner" or "PractitionerRole");
            writer.WriteStartObject();
            writer.WriteString("resourceType", key.Type);
            writer.WriteString("id", key.Id);
            writer.WriteStartObject("meta");
            copier.CopyMembers(resource.Child("meta"), ["versionId", "lastUpdated"]);
            writer.WriteEndObject();
            WriteList(writer, "identifier", Identifiers(key, resource));
            WriteList(
                writer,
                "modifierExtension",
                resource.Items("modifierExtension").Take(1).Select(_ => Json(new { url = "unknown" }))
            );
            WriteList(writer, "extension", Extensions(key, resource, references));
            copier.CopyList("orderDetail", [.. resource.Items("orderDetail").Where(IsHeeded)]);
            copier.CopyMembers(resource, Kept.GetValueOrDefault(key.Type, []));
            if (key.Type is "ServiceRequest" or "Procedure")
            {
                WriteDigests(writer, resource.Child("code"));
            }

            if (key.Type == "Patient")
            {
                copier.CopyMembers(resource, contract.Limits.EarlyUnderAge is null ? [] : ["birthDate"]);
                var hasDied = resource.Child("deceasedBoolean").ValueKind == JsonValueKind.True;
                writer.WriteBoolean("deceasedBoolean", hasDied || resource.Text("deceasedDateTime") is [_, ..]);
            }

            writer.WriteEndObject();
        }

        return Encoding.UTF8.GetString(buffer.WrittenSpan);
    }

    private static JsonElement Json(object value) => JsonSerializer.SerializeToElement(value);

    // Those of places and staff are kept, to search by. Any that could identify a patient is kept only as an alias.
    private static IEnumerable<JsonElement> Identifiers(ResourceKey key, JsonElement resource)
    {
        foreach (var identifier in resource.Items("identifier").Where(each => each.Text("value") is not null))
        {
            var system = identifier.Text("system");
            var value = identifier.Text("value");
            if (system == Naming.Identifier || key.Type is "Location" or "Practitioner" or "PractitionerRole" or "Device")
            {
                yield return system is null ? Json(new { value }) : Json(new { system, value });
            }
            else if (key.Type is "Patient" or "ServiceRequest" or "Appointment")
            {
                foreach (var alias in MirroredReferences.AliasesOf(identifier))
                {
                    yield return Json(new { system = MirroredReferences.AliasSystem, value = alias });
                }
            }
        }
    }

    // Enough to tell whether a Procedure is the one that was ordered, without keeping what either is.
    private static void WriteDigests(Utf8JsonWriter writer, JsonElement concept)
    {
        var codings = concept
            .Items("coding")
            .Select(coding => (System: coding.Text("system") ?? "none", Code: coding.Text("code")));
        var digests = codings
            .Append((System: "text", Code: concept.Text("text")?.ToUpperInvariant()))
            .Where(coding => !string.IsNullOrWhiteSpace(coding.Code))
            .Select(coding => Json(new { system = coding.System, code = Alias.Digest(coding.Code!.Trim()) }))
            .ToList();
        if (digests.Count > 0)
        {
            writer.WriteStartObject("code");
            WriteList(writer, "coding", digests);
            writer.WriteEndObject();
        }
    }

    private static void WriteList(Utf8JsonWriter writer, string name, IEnumerable<JsonElement> items)
    {
        if (items.ToList() is [_, ..] all)
        {
            writer.WriteStartArray(name);
            all.ForEach(item => item.WriteTo(writer));
            writer.WriteEndArray();
        }
    }

    private IEnumerable<JsonElement> Extensions(ResourceKey key, JsonElement resource, MirroredReferences references)
    {
        var heeded = resource.Items("extension").Where(extension => _extensions.Contains(extension.Text("url")));
        if (key.Type != "ServiceRequest")
        {
            return heeded;
        }

        JsonElement?[] ours = [MirroredNames.ExtensionFor(resource), references.SubjectExtension()];
        return heeded.Concat(ours.OfType<JsonElement>());
    }

    private bool IsHeeded(JsonElement detail)
    {
        var codings = detail.Items("coding").Select(each => new Hl7.Fhir.Model.Coding(each.Text("system"), each.Text("code")));
        return contract.Heeds(Codes.Of(codings));
    }
}
