using System.Text.Json;
using Scsp.Core.Model;
using Scsp.Fhir.Client;
using Scsp.Fhir.Contract;
using Scsp.Records.Facts;
using Scsp.Records.Identity;
using Scsp.Records.Reading;

namespace Scsp.Fhir.Names;

/// <summary>Asks the EHR who and what some cases are. A case with no order is named from its booking.</summary>
internal sealed class NameReader(FhirServer server, string baseUrl)
{
    private readonly BatchReader _batches = new(server, baseUrl);

    /// <param name="facts">Tell a theatre from a ward.</param>
    public async Task<Dictionary<CaseId, CaseNames>> ReadAsync(
        IReadOnlyList<CaseId> cases,
        FactSet facts,
        CancellationToken cancellation
    )
    {
        var sources = await _batches.ReadAsync(cases.Select(CaseFile.KeyOf), cancellation);
        var patientOf = sources.ToDictionary(source => source.Key, source => PatientKey(source.Key, source.Value, facts));
        var patientKeys = patientOf.Values.OfType<ResourceKey>().ToList();
        var patients = await _batches.ReadAsync(patientKeys, cancellation);
        var wards = await WardsAsync(patientKeys, facts, cancellation);
        return cases.ToDictionary(id => id, id => NamesOf(CaseFile.KeyOf(id)));

        CaseNames NamesOf(ResourceKey key)
        {
            if (!sources.TryGetValue(key, out var source))
            {
                return CaseNames.None;
            }

            var patientKey = patientOf[key].GetValueOrDefault();
            var subject = SubjectOf(source);
            var patient = patients.GetValueOrDefault(patientKey);
            return new CaseNames(NameOf(patient) ?? subject.Text("display"), ProcedureOf(source))
            {
                Specialty = Words(source.Child("performerType")) ?? Words(source.Items("specialty").FirstOrDefault()),
                Ward = wards.GetValueOrDefault(patientKey),
                Born = patient.Text("birthDate"),
                HospitalNumber = HospitalNumberOf(patient) ?? subject.Child("identifier").Text("value"),
                Phone = patient.Items("telecom").FirstOrDefault(contact => contact.Text("system") == "phone").Text("value"),
            };
        }
    }

    private static JsonElement SubjectOf(JsonElement source)
    {
        var actors = source.Items("participant").Select(participant => participant.Child("actor"));
        return actors.Where(IsPatient).Append(source.Child("subject")).First();

        static bool IsPatient(JsonElement actor) =>
            actor.Text("type") == "Patient" || actor.Text("reference")?.Split('/').Contains("Patient") == true;
    }

    private static string? ProcedureOf(JsonElement source) =>
        Words(source.Child("code"))
        ?? Words(source.Items("serviceType").FirstOrDefault())
        ?? source.Text("description")
        ?? Words(source.Items("reasonCode").FirstOrDefault());

    private static string? Words(JsonElement concept) =>
        concept.Text("text") ?? concept.Items("coding").Select(coding => coding.Text("display")).OfType<string>().FirstOrDefault();

    private static string? NameOf(JsonElement patient)
    {
        var current = patient.Items("name").Where(name => name.Text("use") is not ("old" or "maiden"));
        var name = current.OrderBy(each => each.Text("use") != "official").FirstOrDefault();
        var given = name.Items("given").Where(part => part.ValueKind == JsonValueKind.String).Select(part => part.GetString());
        var whole = name.Text("text") ?? string.Join(' ', given.Append(name.Text("family"))).Trim();
        return whole.Length > 0 ? whole : null;
    }

    // Of several numbers that are not marked, any might be a national or an insurer's one, so none is shown.
    private static string? HospitalNumberOf(JsonElement patient)
    {
        var numbers = patient.Items("identifier").Where(identifier => identifier.Text("use") != "old").ToList();
        var marked = numbers.Find(number => number.Child("type").Items("coding").Any(coding => coding.Text("code") == "MR"));
        return marked.Text("value") ?? (numbers is [var only] ? only.Text("value") : null);
    }

    // The reader has resolved identifiers and merged patients, so its word comes before the reference's own.
    private ResourceKey? PatientKey(ResourceKey key, JsonElement source, FactSet facts)
    {
        var resolved = facts.LastKnown(key) switch
        {
            OrderFact order => order.Patient,
            AppointmentFact booking => booking.Patient,
            _ => null,
        };
        return (resolved ?? KeyIn(SubjectOf(source))) is { Type: "Patient" } patient ? patient : null;
    }

    private ResourceKey? KeyIn(JsonElement reference) => ResourceKey.From(reference.Text("reference"), baseUrl);

    private async Task<Dictionary<ResourceKey, string?>> WardsAsync(
        List<ResourceKey> patients,
        FactSet facts,
        CancellationToken cancellation
    )
    {
        var stays = (
            from encounter in await _batches.OpenEncountersAsync(patients, cancellation)
            let patient = KeyIn(encounter.Child("subject"))
            where patient is not null
            from stay in encounter.Items("location").Reverse()
            where stay.Text("status") is null or "active" && stay.Child("period").Text("end") is null
            let place = KeyIn(stay.Child("location"))
            where place is null || !facts.IsTheatre(place.Value)
            select (Patient: patient.Value, Place: place, Name: stay.Child("location").Text("display"))
        )
            .DistinctBy(stay => stay.Patient)
            .ToList();
        var unnamed = stays.Where(stay => stay.Name is null).Select(stay => stay.Place).OfType<ResourceKey>();
        var places = await _batches.ReadAsync(unnamed, cancellation);
        return stays.ToDictionary(
            stay => stay.Patient,
            stay => stay.Name ?? places.GetValueOrDefault(stay.Place.GetValueOrDefault()).Text("name")
        );
    }
}
