using Hl7.Fhir.Model;
using Scsp.Core.Time;
using Scsp.Fhir.Contract;
using Scsp.Records.Facts;
using Scsp.Records.Settings;
using static Scsp.Fhir.Parsing.FhirValues;

namespace Scsp.Fhir.Parsing;

/// <summary>Reads ServiceRequests.</summary>
internal sealed class OrderParser(FhirContract contract, FhirValues values)
{
    /// <summary>Null unless it is for surgery.</summary>
    public OrderFact? Read(ServiceRequest order, DateTimeOffset? lastUpdated)
    {
        if (!contract.Surgery.Matches(Codes.Of(order.Category)))
        {
            return null;
        }

        var state = StateOf(order);
        var deadline = Deadline(order);
        var isWaiting = deadline is null && state == OrderState.Active;
        var subject = MirroredReferences.SubjectOf(order);
        var listed = values.Start(order.AuthoredOnElement, "authoredOn")
            ?? Moment.Floor(lastUpdated ?? throw new UnusableException("authoredOn is missing"));
        return new OrderFact(
            state,
            PatientOf(order),
            IsNonElective: deadline is not null,
            listed,
            Within: deadline ?? (isWaiting ? CategoryDays(order) : contract.Hospital.Urgency.Category3Days) * Conventions.Day,
            SpecialtyOf(order),
            Surgeons(order)
        )
        {
            Subject = subject,
            Minutes = Length(order),
            Notice = isWaiting ? Notice(order) : null,
            Procedure = Codes.Of(order.Code),
            Details = order.OrderDetail.Count == 0 ? Codes.None : Codes.Of(order.OrderDetail),
            NotBefore = state == OrderState.Active ? values.Start(OccurrenceStart(order), "occurrence") : null,
            Fasted = state == OrderState.Active ? Fasted(order) : null,
            Names = MirroredNames.In(order),
            BasedOn = values.Keys(order.BasedOn, "ServiceRequest"),
            Places = [.. values.Keys(order.LocationReference, "Location"), .. values.Keys(order.Performer, "Organization")],
            Doubt = DoubtAbout(order),
        };
    }

    private static OrderState StateOf(ServiceRequest order)
    {
        var status = RequiredCode(order.StatusElement, "status");
        if (order.DoNotPerform == true || status is RequestStatus.Revoked or RequestStatus.OnHold or RequestStatus.EnteredInError)
        {
            return OrderState.Cancelled;
        }

        var intent = Code(order.IntentElement, "intent");
        var isOrdered =
            intent is not (RequestIntent.Proposal or RequestIntent.Plan or RequestIntent.Option or RequestIntent.Directive);
        return status switch
        {
            RequestStatus.Completed => OrderState.Completed,
            RequestStatus.Active or RequestStatus.Unknown when isOrdered => OrderState.Active,
            _ => OrderState.NotOrdered,
        };
    }

    private static string? DoubtAbout(ServiceRequest order)
    {
        if (order.ModifierExtension.Count > 0)
        {
            return "it has a modifierExtension that we do not know";
        }

        return Code(order.StatusElement, "status") == RequestStatus.Unknown ? "its status is unknown" : null;
    }

    private static int? Length(ServiceRequest order)
    {
        var repeat = (order.Occurrence as Timing)?.Repeat;
        var unit = repeat?.DurationUnitElement?.JsonValue?.ToString();
        return Minutes(repeat?.Duration, unit, "occurrenceTiming.repeat.duration") is > 0 and var minutes ? minutes : null;
    }

    private static FhirDateTime? OccurrenceStart(ServiceRequest order) =>
        order.Occurrence switch
        {
            Period period => period.StartElement,
            Timing { Repeat.Bounds: Period bounds } => bounds.StartElement,
            Timing timing => timing.EventElement.FirstOrDefault(),
            var other => other as FhirDateTime,
        };

    // R4 means a profession here, and some EHRs say only "surgeon", which names no specialty.
    private Codes SpecialtyOf(ServiceRequest order)
    {
        var type = Codes.Of(order.PerformerType);
        return type.BareCodes.All(contract.Doctor.BareCodes.Contains) ? Codes.None : type;
    }

    private ResourceKey PatientOf(ServiceRequest order)
    {
        var reference = order.Subject?.Reference ?? throw new UnusableException("subject does not refer to a patient");
        return values.Key(order.Subject) ?? new ResourceKey("Patient", Alias.OfStranger($"{order.Id} {reference}"));
    }

    // A performer that is an organisation or team names no surgeon. One that we cannot resolve is still a restriction.
    private List<ResourceKey>? Surgeons(ServiceRequest order)
    {
        var named = order.Performer.FindAll(each => values.Key(each)?.Type is null or "Practitioner" or "PractitionerRole");
        return named.Count == 0 ? null : values.Keys(named, "Practitioner", "PractitionerRole");
    }

    private int? Deadline(ServiceRequest order) =>
        Code(order.PriorityElement, "priority") switch
        {
            RequestPriority.Stat => contract.Hospital.Urgency.StatMinutes,
            RequestPriority.Asap => contract.Hospital.Urgency.AsapMinutes,
            RequestPriority.Urgent => contract.Hospital.Urgency.UrgentMinutes,
            _ => null,
        };

    private int? Notice(ServiceRequest order) =>
        order.GetExtension(contract.Fhir.Codes.NoticeExtension) switch
        {
            null => null,
            { Value: Quantity { Value: not null } amount } => Minutes(
                amount.Value,
                amount.Code ?? amount.Unit,
                "the notice extension"
            ),
            _ => throw new UnusableException("the notice extension is not a Duration"),
        };

    // A stat case cannot wait to fast, and is anaesthetised accordingly.
    private Moment? Fasted(ServiceRequest order)
    {
        var meal = order.GetExtension(contract.Fhir.Codes.LastMealExtension);
        if (meal is null || contract.Limits.FastingMinutes is not { } fasting || order.Priority == RequestPriority.Stat)
        {
            return null;
        }

        var time = meal.Value as PrimitiveType ?? throw new UnusableException("the last-meal extension is not a dateTime");
        return values.End(time, "the last-meal extension") + fasting;
    }

    private int CategoryDays(ServiceRequest order)
    {
        var category = order.GetExtension(contract.Fhir.Codes.UrgencyExtension)?.Value switch
        {
            null => "3",
            PrimitiveType primitive => primitive.JsonValue?.ToString(),
            Coding coding => coding.Code,
            CodeableConcept concept => Codes.Of(concept).BareCodes.FirstOrDefault(code => code is "1" or "2" or "3"),
            _ => null,
        };
        return category switch
        {
            "1" => contract.Hospital.Urgency.Category1Days,
            "2" => contract.Hospital.Urgency.Category2Days,
            "3" => contract.Hospital.Urgency.Category3Days,
            _ => throw new UnusableException("the urgency-category extension is not 1, 2 or 3"),
        };
    }
}
