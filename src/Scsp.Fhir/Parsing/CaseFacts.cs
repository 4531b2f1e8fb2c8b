using Hl7.Fhir.Model;
using Scsp.Core.Time;
using Scsp.Fhir.Contract;
using Scsp.Records.Facts;
using Scsp.Records.Settings;
using static Hl7.Fhir.Model.Encounter;
using static Scsp.Fhir.Parsing.FhirValues;
using FhirTask = Hl7.Fhir.Model.Task;

namespace Scsp.Fhir.Parsing;

/// <summary>The contract's rows for cases, bookings and progress.</summary>
internal sealed class CaseFacts(FhirContract contract, FhirValues values, Func<ResourceKey, bool> isTheatre)
{
    public const string LapsedCode = "no-longer-needed";

    public static TaskFact? Read(FhirTask task) =>
        !task.Identifier.Exists(identifier => identifier.System == Naming.Identifier)
            ? null
            : new(
                IsOpen: RequiredCode(task.StatusElement, "status")
                    is not (
                        FhirTask.TaskStatus.Completed
                        or FhirTask.TaskStatus.Cancelled
                        or FhirTask.TaskStatus.Rejected
                        or FhirTask.TaskStatus.Failed
                        or FhirTask.TaskStatus.EnteredInError
                    ),
                IsLapsed: Codes.Of(task.StatusReason).BareCodes.Contains(LapsedCode),
                task.Description
            );

    public OrderFact? Read(ServiceRequest order, DateTimeOffset? lastUpdated)
    {
        if (!contract.Surgery.Matches(Codes.Of(order.Category)))
        {
            return null;
        }

        var urgency = contract.Hospital.Urgency;
        int? deadline = Code(order.PriorityElement, "priority") switch
        {
            RequestPriority.Stat => urgency.StatMinutes,
            RequestPriority.Asap => urgency.AsapMinutes,
            RequestPriority.Urgent => urgency.UrgentMinutes,
            _ => null,
        };
        var state =
            order.DoNotPerform == true
                ? OrderState.Cancelled
                : RequiredCode(order.StatusElement, "status") switch
                {
                    RequestStatus.Active => OrderState.Active,
                    RequestStatus.Revoked or RequestStatus.OnHold or RequestStatus.EnteredInError => OrderState.Cancelled,
                    RequestStatus.Completed => OrderState.Completed,
                    _ => OrderState.Other,
                };

        // A performer that is an organisation or team names no surgeon. One that we cannot resolve is still a restriction.
        var named = order
            .Performer.Where(performer => values.Key(performer)?.Type is null or "Practitioner" or "PractitionerRole")
            .ToList();
        var repeat = (order.Occurrence as Timing)?.Repeat;
        var isWaiting = deadline is null && state == OrderState.Active;
        var notice = isWaiting ? order.GetExtension(contract.Fhir.Codes.NoticeExtension) : null;
        return new OrderFact(
            state,
            order.Subject?.Reference ?? throw new UnusableException("subject does not refer to a patient"),
            IsNonElective: deadline is not null,
            Listed: values.Start(order.AuthoredOnElement, "authoredOn")
                ?? Moment.Floor(lastUpdated ?? throw new UnusableException("authoredOn is missing")),
            Within: deadline ?? (isWaiting ? CategoryDays(order) : urgency.Category3Days) * Conventions.Day,
            Codes.Of(order.PerformerType),
            named.Count == 0 ? null : values.Keys(named, "Practitioner", "PractitionerRole")
        )
        {
            Minutes = Minutes(
                repeat?.Duration,
                repeat?.DurationUnitElement?.JsonValue?.ToString(),
                "occurrenceTiming.repeat.duration"
            )
                is > 0
                    and var length
                ? length
                : null,
            Details = order.OrderDetail.Count == 0 ? Codes.None : Codes.Of(order.OrderDetail),
            Ready = state == OrderState.Active ? Ready(order) : null,
            Patient = values.Key(order.Subject),
            Names = MirroredNames.In(order),
            Notice =
                notice is null ? null
                : notice.Value is Quantity { Value: not null } amount
                    ? Minutes(amount.Value, amount.Code ?? amount.Unit, "the notice extension")
                : throw new UnusableException("the notice extension is not a Duration"),
        };
    }

    public AppointmentFact Read(Appointment appointment)
    {
        var start = values.Start(appointment.StartElement, "start");
        var end = values.End(appointment.EndElement, "end")
            ?? (appointment.MinutesDuration is > 0 and <= Conventions.LookAhead ? start + appointment.MinutesDuration : null);
        var fact = new AppointmentFact(
            RequiredCode(appointment.StatusElement, "status").As<AppointmentStatus>(),
            start,
            end,
            values.Keys(appointment.BasedOn, "ServiceRequest"),
            [.. appointment.Participant.Select(Read).OfType<Participant>()],
            values.Keys(appointment.Slot, "Slot")
        );
        return fact.IsLive && end <= start ? throw new UnusableException("it does not end after it starts") : fact;
    }

    public ProgressFact? Read(Encounter encounter)
    {
        var stays = encounter
            .Location.Where(stay =>
                values.Key(stay.Location) is { } place
                && isTheatre(place)
                && Code(stay.StatusElement, "location.status")
                    is not (EncounterLocationStatus.Planned or EncounterLocationStatus.Reserved)
            )
            .OrderBy(stay => values.Start(stay.Period?.StartElement, "location.period.start"))
            .ToList();
        if (
            stays is not [.., var last]
            || RequiredCode(encounter.StatusElement, "status") is var status
                && status is EncounterStatus.Planned or EncounterStatus.Cancelled or EncounterStatus.EnteredInError
        )
        {
            return null;
        }

        // While an Encounter is open, the end of its own period is only an expectation.
        var left = values.End(last.Period?.EndElement, "location.period.end");
        var isOver = left is not null || status == EncounterStatus.Finished || last.Status == EncounterLocationStatus.Completed;
        return InOrder(
            new ProgressFact(
                values.Keys(encounter.Appointment, "Appointment"),
                values.Keys(encounter.BasedOn, "ServiceRequest"),
                values.Key(last.Location),
                values.Start(last.Period?.StartElement, "location.period.start")
                    ?? values.Start(encounter.Period?.StartElement, "period.start"),
                left ?? (isOver ? values.End(encounter.Period?.EndElement, "period.end") : null),
                isOver,
                values.Keys(
                    encounter
                        .Participant.OrderBy(party => !contract.Surgeon.Matches(Codes.Of(party.Type)))
                        .Select(party => party.Individual),
                    "Practitioner",
                    "PractitionerRole"
                )
            )
        );
    }

    public ProgressFact? Read(Procedure procedure)
    {
        if (
            values.Keys(procedure.BasedOn, "ServiceRequest") is not [_, ..] orders
            || RequiredCode(procedure.StatusElement, "status") is var status
                && status is EventStatus.Preparation or EventStatus.NotDone or EventStatus.EnteredInError
        )
        {
            return null;
        }

        var period = procedure.Performed as Period;
        var end = values.End(period?.EndElement, "performedPeriod.end");
        return InOrder(
            new ProgressFact(
                [],
                orders,
                values.Key(procedure.Location) is { } place && isTheatre(place) ? place : null,
                values.Start(period?.StartElement ?? procedure.Performed as FhirDateTime, "performed"),
                end,
                IsOver: end is not null || status is EventStatus.Completed or EventStatus.Stopped,
                values.Keys(procedure.Performer.Select(performer => performer.Actor), "Practitioner", "PractitionerRole")
            )
        );
    }

    private static ProgressFact InOrder(ProgressFact progress) =>
        progress.End < progress.Start ? throw new UnusableException("it ends before it starts") : progress;

    private Participant? Read(Appointment.ParticipantComponent participant, int index) =>
        values.Key(participant.Actor) is { } actor && participant.StatusElement?.JsonValue is not "declined"
            ? new Participant(index, actor, participant.Type.Count == 0 ? Codes.None : Codes.Of(participant.Type))
            : null;

    // A stat case cannot wait to fast, and is anaesthetised accordingly.
    private Moment? Ready(ServiceRequest order)
    {
        var from = !contract.Limits.WaitUntilReady
            ? null
            : order.Occurrence switch
            {
                Period period => period.StartElement,
                Timing { Repeat.Bounds: Period bounds } => bounds.StartElement,
                var other => other as FhirDateTime,
            };
        var meal =
            contract.Limits.FastingMinutes is null || order.Priority == RequestPriority.Stat ? null
            : order.GetExtension(contract.Fhir.Codes.LastMealExtension) is not { } given ? null
            : given.Value as PrimitiveType ?? throw new UnusableException("the last-meal extension is not a dateTime");
        return new[]
        {
            values.Start(from, "occurrence"),
            values.End(meal, "the last-meal extension") + contract.Limits.FastingMinutes,
        }.Max();
    }

    private int CategoryDays(ServiceRequest order) =>
        (
            order.GetExtension(contract.Fhir.Codes.UrgencyExtension)?.Value switch
            {
                null => "3",
                PrimitiveType primitive => primitive.JsonValue?.ToString(),
                Coding coding => coding.Code,
                CodeableConcept concept => Codes.Of(concept).BareCodes.FirstOrDefault(code => code is "1" or "2" or "3"),
                _ => null,
            }
        ) switch
        {
            "1" => contract.Hospital.Urgency.Category1Days,
            "2" => contract.Hospital.Urgency.Category2Days,
            "3" => contract.Hospital.Urgency.Category3Days,
            _ => throw new UnusableException("the urgency-category extension is not 1, 2 or 3"),
        };
}
