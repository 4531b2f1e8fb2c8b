using Hl7.Fhir.Model;
using Scsp.Core.Time;
using Scsp.Fhir.Contract;
using Scsp.Records.Facts;
using Scsp.Records.Settings;
using static Scsp.Fhir.Parsing.FhirValues;

namespace Scsp.Fhir.Parsing;

/// <summary>Reads Appointments. One that has a start holds its time, whatever else is wrong with it.</summary>
internal sealed class AppointmentParser(FhirContract contract, FhirValues values)
{
    public AppointmentFact Read(Appointment appointment)
    {
        var start = values.Start(appointment.StartElement, "start");
        var (status, doubt) = Try(() => RequiredCode(appointment.StatusElement, "status"));
        var (end, fault) = Try(() => End(appointment, start));
        var answerBy = appointment.GetExtension(Naming.AnswerBy)?.Value as PrimitiveType;
        return new AppointmentFact(
            doubt is null ? status.As<AppointmentStatus>() : AppointmentStatus.Booked,
            start,
            end,
            values.Keys(appointment.BasedOn, "ServiceRequest"),
            [.. appointment.Participant.Select(Read).OfType<Participant>()],
            [.. values.Keys(appointment.Slot, "Slot").Where(slot => !slot.IsAlias)]
        )
        {
            Specialty = appointment.Specialty.Count == 0 ? Codes.None : Codes.Of(appointment.Specialty),
            CancellationReason = appointment.CancelationReason?.Coding.FirstOrDefault()?.Code,
            AnswerBy = Try(() => values.Start(answerBy, "answer-by")).Value,
            Fault = fault,
            Doubt = appointment.ModifierExtension.Count > 0 ? "it has a modifierExtension that we do not know" : doubt,
        };
    }

    private Moment? End(Appointment appointment, Moment? start)
    {
        var length = appointment.MinutesDuration is > 0 and <= Conventions.LookAhead ? appointment.MinutesDuration : null;
        var end = values.End(appointment.EndElement, "end");
        if (end is null || end > start)
        {
            return end ?? start + length;
        }

        return start is null ? null : throw new UnusableException("it does not end after it starts");
    }

    private Participant? Read(Appointment.ParticipantComponent participant, int index)
    {
        if (values.Key(participant.Actor) is not { } actor)
        {
            return null;
        }

        var types = participant.Type.Count == 0 ? Codes.None : Codes.Of(participant.Type);
        if (actor.Type == Alias.AnyType && (contract.Surgeon.Matches(types) || contract.Anaesthetist.Matches(types)))
        {
            actor = actor with { Type = "Practitioner" };
        }

        var answer = participant.StatusElement?.JsonValue;
        return new Participant(index, actor, types) { HasAccepted = answer is "accepted", HasDeclined = answer is "declined" };
    }
}
