using System.Text.Json.Nodes;
using Scsp.Fhir.Contract;
using Scsp.Records.Facts;

namespace Scsp.Fhir.Mirroring;

/// <summary>Keeps other patients out of the mirror. Of a surgeon's clinic, all that is left is that the time is taken.</summary>
internal sealed class Reduction(Mirror mirror, ReadingReach reach, FhirContract contract)
{
    private static readonly string[] Kept = ["resourceType", "id", "meta", "status", "start", "end", "minutesDuration"];

    public void Apply()
    {
        foreach (var (key, copy) in mirror.Copies.ToList())
        {
            if (!IsOurs(key, copy.Fact))
            {
                mirror.Forget(key);
            }
            else if (key.Type == "Appointment" && !IsSurgical(copy.Fact) && !IsReduced(copy))
            {
                mirror.Rewrite(key, json => Reduce(key, json, copy.Fact));
            }
        }
    }

    private bool IsOurs(ResourceKey key, Fact? fact) =>
        fact switch
        {
            AppointmentFact appointment => reach.Scope.Concerns(appointment)
                || appointment.Participants.Any(party => IsOurs(party.Actor)),
            PatientFact => reach.SurgicalPatients.Contains(key) || reach.Referred.Contains(key),
            AlertFact alert => reach.Patients.Contains(alert.Patient),
            PersonFact => reach.Referred.Contains(key) || reach.Roles.Practitioners.Contains(key),
            null => reach.Referred.Contains(key),
            _ => reach.Referred.Contains(key) || reach.Scope.Concerns(fact),
        };

    private bool IsOurs(ResourceKey actor) => reach.Holders.Contains(actor) || reach.SurgicalPatients.Contains(actor);

    // Reducing again would change nothing, and thousands of a surgeon's clinic visits are looked at with each piece of news.
    private bool IsReduced(Copy copy) =>
        copy.Fact is AppointmentFact { Orders.Count: 0, Slots.Count: 0, Aliases.Count: 0, Specialty.IsEmpty: true } appointment
        && appointment.Participants.All(party => party.Types.IsEmpty && reach.Holders.Contains(party.Actor));

    private bool IsSurgical(Fact? fact) =>
        fact switch
        {
            AppointmentFact appointment => appointment.OurId is not null || reach.Scope.IsSurgical(appointment),
            SetAside aside => aside.Mentions.Any(key => reach.Theatres.Contains(key) || mirror.Find<OrderFact>(key) is not null),
            _ => true,
        };

    private JsonObject Reduce(ResourceKey key, JsonObject appointment, Fact? fact)
    {
        var resolved = fact is AppointmentFact read
            ? reach.Scope.OursIn(read).ToDictionary(party => party.Index, party => party.Actor)
            : [];
        var parties = (appointment["participant"] as JsonArray ?? [])
            .Select((party, index) => (Named: ActorOf(party), Index: index, Status: (party as JsonObject)?["status"]?.ToString()))
            .Where(party => party.Named is not null)
            .Select(party =>
                (Named: party.Named!.Value, Actor: resolved.GetValueOrDefault(party.Index, party.Named.Value), party.Status)
            )
            .ToList();
        var kept = parties
            .Where(party => IsOurs(party.Actor))
            .Select(party => (party.Named, party.Actor.Type, party.Status))
            .ToList();

        // That it has a clinician, or a place, is what tells our patient's visit to a clinic from their stay in a bed.
        if (kept.Exists(party => party.Type == "Patient"))
        {
            var missing = parties
                .Select(party => Kind(party.Actor.Type))
                .Intersect(["Practitioner", "Location"])
                .Except(kept.Select(party => Kind(party.Type)));
            kept.AddRange([.. missing.Select(type => (new ResourceKey(type, Alias.OfStranger($"{key}")), type, (string?)null))]);
        }

        var reduced = new JsonObject(
            appointment
                .Where(member => Kept.Contains(member.Key))
                .Select(member => KeyValuePair.Create(member.Key, member.Value?.DeepClone()))
        );
        if (kept.Count > 0)
        {
            reduced["participant"] = new JsonArray([.. kept.Select(party => Party(party.Named, party.Status))]);
        }

        return reduced;
    }

    private static string Kind(string type) => type == "PractitionerRole" ? "Practitioner" : type;

    private static JsonObject Party(ResourceKey actor, string? status) =>
        new()
        {
            ["actor"] = new JsonObject { ["reference"] = $"{actor}" },
            ["status"] = status ?? "accepted",
        };

    private ResourceKey? ActorOf(JsonNode? party) =>
        ResourceKey.From(((party as JsonObject)?["actor"] as JsonObject)?["reference"]?.ToString(), contract.Base);
}
