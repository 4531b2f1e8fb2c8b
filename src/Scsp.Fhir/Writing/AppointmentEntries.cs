using System.Globalization;
using System.Text.Json.Nodes;
using Hl7.Fhir.Model;
using Scsp.Core.Limits;
using Scsp.Core.Model;
using Scsp.Core.Time;
using Scsp.Fhir.Contract;
using Scsp.Fhir.Mirroring;
using Scsp.Records.Facts;
using Scsp.Records.Reading;
using Scsp.Records.Revising;

namespace Scsp.Fhir.Writing;

/// <summary>Writes Appointments. One that exists is edited as JSON, so that all else in it survives, unknown elements too.</summary>
internal sealed class AppointmentEntries(Mirror mirror, FhirContract contract, Hospital hospital)
{
    private readonly Staff _staff = new(mirror.Facts, contract);

    /// <summary>Null if the Appointment is already as it should be.</summary>
    public WriteEntry? For(Move move, ResourceKey? slot)
    {
        if (move.From is not { } from)
        {
            var fresh = WriteEntry.Ours(
                move.Key.Id,
                null,
                new Appointment
                {
                    Meta = new Meta { Profile = [Naming.Definition("scsp-booking")] },
                    BasedOn = [new ResourceReference(move.File.Order.Key.ToString())],
                    Participant =
                    [
                        new()
                        {
                            Actor = move.File.Order.PatientReference(),
                            Status =
                                move.Case.Kind == CaseKind.AddOn ? ParticipationStatus.NeedsAction : ParticipationStatus.Accepted,
                        },
                    ],
                }
            );
            return fresh with { Build = _ => Edit(fresh.Build(null), move, slot), Subject = move.File.Order.Key };
        }

        return move.Reason is null && (slot is null || from.Appointment.Slots.Contains(slot.Value))
            ? null
            : new WriteEntry(move.Key, from.Appointment, current => Edit(current!, move, slot));
    }

    private JsonObject Edit(JsonObject appointment, Move move, ResourceKey? slot)
    {
        var was = move.From?.Note?.Seen;
        appointment["status"] = move.Status.ToCode();
        var isResized = move.HoldsTime && move.Reason is not null && move.ChangesLength;
        if (isResized && appointment.ContainsKey("minutesDuration"))
        {
            appointment["minutesDuration"] = move.Case.Duration;
        }

        if (isResized || (move.HoldsTime && (was?.Start != move.To.Start || move.From?.Appointment.End is null)))
        {
            appointment["start"] = Instant(move.Time.Start);
            appointment["end"] = Instant(move.Time.End);
        }

        if (isResized || (move.HoldsTime && move.To != was))
        {
            if (move.To.Theatre is { } theatre)
            {
                Seat(
                    appointment,
                    move,
                    move.From?.Theatre,
                    was?.Theatre == theatre ? null : new($"Location/{theatre}", hospital.NameOf(theatre)),
                    null
                );
            }

            if (move.To.Surgeon is { } surgeon)
            {
                Seat(
                    appointment,
                    move,
                    move.From?.Surgeon,
                    was?.Surgeon == surgeon ? null : Reference(surgeon, move),
                    contract.Surgeon.ToConcept()
                );
            }
        }

        if (move.HoldsTime)
        {
            SeatResources(appointment, move);
        }

        if (slot is { } ours)
        {
            // The EHR's own Slots still describe a booking that has not moved.
            var theirs = (appointment["slot"] as JsonArray ?? [])
                .Where(other => move.To == was && IsTheirs(other))
                .Select(other => other!.DeepClone());
            appointment["slot"] = new JsonArray([new JsonObject { ["reference"] = ours.ToString() }, .. theirs]);
        }

        return appointment;

        bool IsTheirs(JsonNode? other) =>
            other is JsonObject named
            && (
                ResourceKey.From(named["reference"]?.ToString(), contract.Base) is not { } key
                || (key != slot && mirror.Find(key)?.Fact?.OurId is null)
            );
    }

    // One who is replaced hands over their participant, with all that people wrote in it.
    private void SeatResources(JsonObject appointment, Move move)
    {
        var seats = move.From?.Seats ?? [];
        List<Participant> leaving =
        [
            .. seats.Where(seat => !move.Resources.Contains(seat.Resource)).Select(seat => seat.Participant),
        ];
        foreach (var id in move.Resources)
        {
            var stays = seats.FirstOrDefault(seat => seat.Resource == id)?.Participant;
            var isDevice = hospital.Find(id)?.Kind == ResourceKind.Equipment;
            var taken = stays ?? leaving.Find(party => party.Actor.Type == "Device" == isDevice);
            leaving.Remove(taken!);
            Seat(
                appointment,
                move,
                taken,
                stays is null ? new(id.Value, hospital.NameOf(id)) : null,
                isDevice ? null : contract.Anaesthetist.ToConcept()
            );
        }

        foreach (var party in leaving.OrderByDescending(party => party.Index))
        {
            appointment["participant"]!.AsArray().RemoveAt(party.Index);
        }
    }

    /// <param name="actor">Null if the same one stays.</param>
    private void Seat(JsonObject appointment, Move move, Participant? seat, ResourceReference? actor, CodeableConcept? type)
    {
        var participants = (appointment["participant"] ??= new JsonArray()).AsArray();
        if (seat is null && actor is null)
        {
            return;
        }

        if (seat is null)
        {
            participants.Add(new JsonObject { ["status"] = "accepted" });
        }

        var participant = participants[seat?.Index ?? participants.Count - 1]!.AsObject();
        if (actor is not null)
        {
            participant["actor"] = WriteEntry.ToJson(actor);
        }

        if (type is not null && actor is not null && (seat is null || (seat.Types.IsEmpty && seat != move.From?.Surgeon)))
        {
            participant["type"] = new JsonArray(WriteEntry.ToJson(type));
        }

        if (participant.ContainsKey("period") && (move.From?.Appointment.Start != move.To.Start || move.ChangesLength))
        {
            participant["period"] = new JsonObject { ["start"] = Instant(move.Time.Start), ["end"] = Instant(move.Time.End) };
        }
    }

    // An EHR that books roles gets a role back.
    private ResourceReference Reference(SurgeonId surgeon, Move move)
    {
        var role =
            move.From?.Surgeon?.Actor.Type != "PractitionerRole"
                ? null
                : _staff
                    .Roles[surgeon]
                    .OrderBy(candidate => !candidate.Specialties.Matches(move.File.Order.Specialty))
                    .FirstOrDefault();
        return new ResourceReference(role?.Key.ToString() ?? $"Practitioner/{surgeon}", hospital.NameOf(surgeon));
    }

    private string Instant(Moment moment) =>
        contract.Calendar.Local(moment).ToString("yyyy-MM-dd'T'HH:mm:sszzz", CultureInfo.InvariantCulture);
}
