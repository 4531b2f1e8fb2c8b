using System.Text.Json.Nodes;
using Hl7.Fhir.Model;
using Scsp.Core.Limits;
using Scsp.Core.Model;
using Scsp.Core.Time;
using Scsp.Fhir.Contract;
using Scsp.Records.Facts;
using Scsp.Records.Identity;
using Scsp.Records.Reading;
using Scsp.Records.Revising;

namespace Scsp.Fhir.Writing;

/// <summary>
/// Writes Appointments. One that exists is edited as JSON, so that all else in it survives, unknown elements too. We answer for
/// theatres and equipment, and never for a person: whoever we put on a booking has yet to accept it.
/// </summary>
internal sealed class AppointmentEntries(HospitalView view, FhirContract contract)
{
    private readonly Hospital _hospital = view.Snapshot.Hospital;

    /// <summary>Null if the Appointment is already as it should be.</summary>
    /// <param name="slot">Our Slot for it.</param>
    /// <param name="dropped">The EHR's own Slots that it has left.</param>
    public WriteEntry? For(Move move, ResourceKey? slot, IReadOnlyList<ResourceKey> dropped)
    {
        if (move.From is not { } from)
        {
            var fresh = WriteEntry.Ours(move.Key.Id, null, NewAppointment(move.File.Order, move.AnswerBy));
            return fresh with { Build = _ => Edit(fresh.Build(null), move, slot, dropped), Subject = move.File.Order.Key };
        }

        return move.Reason is null && (slot is null || from.Appointment.Slots.Contains(slot.Value))
            ? null
            : new WriteEntry(move.Key, from.Appointment, current => Edit(current!, move, slot, dropped));
    }

    private Appointment NewAppointment(OrderFact order, Moment? answerBy) =>
        new()
        {
            Meta = new Meta { Profile = [Naming.Definition("scsp-booking")] },
            Extension = answerBy is { } deadline ? [new(Naming.AnswerBy, new Instant(contract.Calendar.Local(deadline)))] : [],
            BasedOn = [new ResourceReference(order.Key.ToString())],
            Participant = [new() { Actor = order.PatientReference(), Status = ParticipationStatus.NeedsAction }],
        };

    private JsonObject Edit(JsonObject appointment, Move move, ResourceKey? slot, IReadOnlyList<ResourceKey> dropped)
    {
        appointment["status"] = move.Status.ToCode();
        if (move is { HoldsTime: true, Reason: not null })
        {
            SetTimes(appointment, move);
            SetWindow(appointment, move);
            SeatTheatreAndSurgeon(appointment, move);
            SeatResources(appointment, move);
        }

        if (slot is { } ours)
        {
            var theirs = (appointment["slot"] as JsonArray ?? []).Where(StaysNamed).Select(other => other!.DeepClone());
            appointment["slot"] = new JsonArray([new JsonObject { ["reference"] = ours.ToString() }, .. theirs]);
        }

        return appointment;

        bool StaysNamed(JsonNode? other) =>
            other is JsonObject named
            && (
                ResourceKey.From(named["reference"]?.ToString(), contract.Base) is not { } key
                || (key != slot && !dropped.Contains(key) && view.Record.Facts.LastKnown(key)?.OurId is null)
            );
    }

    private void SetTimes(JsonObject appointment, Move move)
    {
        var before = move.From?.Appointment;
        if (before?.Start == move.To.Start && !move.ChangesLength && (before.End is not null || before.IsLive))
        {
            return;
        }

        appointment["start"] = contract.Calendar.ToInstant(move.Time.Start);
        appointment["end"] = contract.Calendar.ToInstant(move.Time.End);
        if (appointment.ContainsKey("minutesDuration") && before?.Minutes != move.Case.Duration)
        {
            appointment["minutesDuration"] = move.Case.Duration;
        }

        var staying = (appointment["participant"] as JsonArray ?? []).OfType<JsonObject>();
        foreach (var period in staying.Select(participant => participant["period"]).OfType<JsonObject>())
        {
            Shift(period, before, move.Time);
        }
    }

    // The window of an earlier time is taken away even if there is no new one to give.
    private void SetWindow(JsonObject appointment, Move move)
    {
        var url = Naming.Definition("start-window");
        var extensions = appointment["extension"] as JsonArray ?? [];
        var isRetimed = move.From?.Appointment.Start != move.To.Start;
        var replaces = isRetimed || move.LikelyBy is not null;
        var removed = extensions.RemoveAll(each => replaces && each is JsonObject named && $"{named["url"]}" == url);
        if (move.LikelyBy is { } end)
        {
            var period = new JsonObject
            {
                ["start"] = contract.Calendar.ToInstant(move.To.Start),
                ["end"] = contract.Calendar.ToInstant(end),
            };
            extensions.Add(new JsonObject { ["url"] = url, ["valuePeriod"] = period });
            if (extensions.Parent is null)
            {
                appointment["extension"] = extensions;
            }
        }
        else if (removed > 0 && extensions.Count == 0)
        {
            appointment.Remove("extension");
        }
    }

    // Someone who is there for only part of a case is there for the same part of it after the move.
    private void Shift(JsonObject period, AppointmentFact? before, Window after)
    {
        foreach (var (edge, was, becomes) in new[] { ("start", before?.Start, after.Start), ("end", before?.End, after.End) })
        {
            if (period[edge] is JsonValue value && value.TryGetValue(out DateTimeOffset given))
            {
                period[edge] = contract.Calendar.ToInstant(becomes + (Moment.Floor(given) - was ?? 0));
            }
        }
    }

    private void SeatTheatreAndSurgeon(JsonObject appointment, Move move)
    {
        var was = move.From?.Note?.Seen;
        if (move.To.Theatre is { } theatre && theatre != was?.Theatre)
        {
            Seat(
                appointment,
                move.From?.Theatre,
                new ResourceReference($"Location/{theatre}", _hospital.NameOf(theatre)),
                type: null
            );
        }

        if (move.To.Surgeon is { } surgeon && surgeon != was?.Surgeon)
        {
            var type = move.From?.Surgeon is null ? contract.Surgeon : null;
            Seat(appointment, move.From?.Surgeon, Reference(surgeon, move), type);
        }
    }

    private void SeatResources(JsonObject appointment, Move move)
    {
        var seats = move.From?.Seats ?? [];
        var leaving = seats.Where(seat => !move.Resources.Contains(seat.Resource)).Select(seat => seat.Participant).ToList();
        foreach (var id in move.Resources.Except(seats.Select(seat => seat.Resource)))
        {
            var isDevice = _hospital.Find(id)?.Kind == ResourceKind.Equipment;
            var replaced = leaving.Find(party => party.IsPractitioner != isDevice);
            leaving.Remove(replaced!);
            var type = isDevice || replaced is { Types.IsEmpty: false } ? null : contract.Anaesthetist;
            Seat(appointment, replaced, new ResourceReference(id.Value, _hospital.NameOf(id)), type);
        }

        foreach (var party in leaving.OrderByDescending(party => party.Index))
        {
            appointment["participant"]!.AsArray().RemoveAt(party.Index);
        }
    }

    // One who is replaced hands over their participant, with all that people wrote in it but their answer.
    private static void Seat(JsonObject appointment, Participant? replaced, ResourceReference actor, Codes? type)
    {
        var participants = (appointment["participant"] ??= new JsonArray()).AsArray();
        if (replaced is null)
        {
            participants.Add(new JsonObject());
        }

        var participant = participants[replaced?.Index ?? participants.Count - 1]!.AsObject();
        participant["actor"] = FhirJson.Write(actor);
        participant["status"] = actor.Reference!.StartsWith("Practitioner", StringComparison.Ordinal)
            ? "needs-action"
            : "accepted";
        if (type is not null)
        {
            participant["type"] = new JsonArray(FhirJson.Write(type.ToConcept()));
        }
    }

    // An EHR that books roles gets a role back.
    private ResourceReference Reference(SurgeonId surgeon, Move move)
    {
        var roles = move.From?.Surgeon?.Actor.Type == "PractitionerRole" ? view.Record.Staff.Roles[surgeon] : [];
        var role = roles.MinBy(candidate => !candidate.Specialties.Matches(move.File.Order.Specialty));
        return new ResourceReference($"{role?.Key ?? Staff.KeyOf(surgeon)}", _hospital.NameOf(surgeon));
    }
}
