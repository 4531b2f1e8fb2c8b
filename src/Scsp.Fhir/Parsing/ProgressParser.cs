using Hl7.Fhir.Model;
using Scsp.Fhir.Contract;
using Scsp.Records.Facts;
using static Hl7.Fhir.Model.Encounter;
using static Scsp.Fhir.Parsing.FhirValues;

namespace Scsp.Fhir.Parsing;

/// <summary>Reads Encounters and Procedures. A time that cannot be believed is dropped, and the rest is used.</summary>
internal sealed class ProgressParser(FhirContract contract, FhirValues values, Func<ResourceKey, bool> isTheatre)
{
    /// <summary>
    /// Those who admit, attend, refer, discharge or are consulted are the patient's doctors, and need not be there.
    /// </summary>
    private static readonly Codes NotAtTheTable = Codes.Parse("ADM,ATND,REF,DIS,CON,CALLBCK,ESC");

    /// <summary>Null unless the patient has been in a theatre.</summary>
    public ProgressFact? Read(Encounter encounter)
    {
        var stay = encounter
            .Location.Where(MayBeInTheatre)
            .OrderBy(each => values.Key(each.Location)?.IsAlias == false)
            .ThenBy(each => Try(() => values.Start(each.Period?.StartElement, "location.period.start")).Value)
            .LastOrDefault();
        if (stay is null)
        {
            return null;
        }

        var status = RequiredCode(encounter.StatusElement, "status");
        if (status is EncounterStatus.Planned or EncounterStatus.Cancelled or EncounterStatus.EnteredInError)
        {
            return null;
        }

        // While an Encounter is open, the end of its own period is only an expectation.
        var hasLeft = stay.Period?.EndElement?.JsonValue is not (null or "");
        var isOver = hasLeft || status == EncounterStatus.Finished || stay.Status == EncounterLocationStatus.Completed;
        var people = encounter.Participant.OrderBy(party => !contract.Surgeon.Matches(Codes.Of(party.Type))).ToList();
        var present = people.Where(party => party.Period?.EndElement is null && !NotAtTheTable.Matches(Codes.Of(party.Type)));
        var fact = new ProgressFact(
            values.Keys(encounter.Appointment, "Appointment"),
            values.Keys(encounter.BasedOn, "ServiceRequest"),
            values.Key(stay.Location),
            Start: null,
            End: null,
            isOver,
            Practitioners(people.Select(party => party.Individual))
        )
        {
            Patient = values.Key(encounter.Subject),
            Team = Practitioners(present.Select(party => party.Individual)),
            HasLooseStart = stay.Period?.StartElement is null,
        };
        var end = hasLeft ? stay.Period!.EndElement : encounter.Period?.EndElement;
        return Timed(fact, stay.Period?.StartElement ?? encounter.Period?.StartElement, isOver ? end : null);
    }

    /// <summary>Null unless it is based on an order, and has begun.</summary>
    public ProgressFact? Read(Procedure procedure)
    {
        var orders = values.Keys(procedure.BasedOn, "ServiceRequest");
        var status = orders.Count == 0 ? EventStatus.NotDone : RequiredCode(procedure.StatusElement, "status");
        if (status is EventStatus.Preparation or EventStatus.NotDone or EventStatus.EnteredInError)
        {
            return null;
        }

        var period = procedure.Performed as Period;
        var isOver = period?.EndElement is not null || status is EventStatus.Completed or EventStatus.Stopped;
        var people = Practitioners(procedure.Performer.Select(performer => performer.Actor));
        var fact = new ProgressFact([], orders, values.Key(procedure.Location), Start: null, End: null, isOver, people)
        {
            Team = people,
            Procedure = Codes.Of(procedure.Code),
            IsSurgical = contract.Surgery.Matches(Codes.Of(procedure.Category)),
        };
        return Timed(fact, period?.StartElement ?? procedure.Performed as FhirDateTime, period?.EndElement);
    }

    private ProgressFact Timed(ProgressFact fact, FhirDateTime? from, FhirDateTime? to)
    {
        var (start, startFault) = Try(() => values.Start(from, "its start"));
        var (end, endFault) = Try(() => values.End(to, "its end"));
        return end < start
            ? fact with { Start = start, Fault = "it ends before it starts" }
            : fact with { Start = start, End = end, Fault = startFault ?? endFault };
    }

    // A place that is named without an id may turn out to be one of our theatres.
    private bool MayBeInTheatre(LocationComponent stay) =>
        values.Key(stay.Location) is { } place
        && (place.IsAlias || isTheatre(place))
        && Code(stay.StatusElement, "location.status")
            is not (EncounterLocationStatus.Planned or EncounterLocationStatus.Reserved);

    private List<ResourceKey> Practitioners(IEnumerable<ResourceReference?> references) =>
        values.Keys(references, "Practitioner", "PractitionerRole");
}
