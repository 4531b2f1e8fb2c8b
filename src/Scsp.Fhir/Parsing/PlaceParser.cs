using Hl7.Fhir.Model;
using Scsp.Core.Time;
using Scsp.Fhir.Contract;
using Scsp.Records.Facts;
using static Scsp.Fhir.Parsing.FhirValues;

namespace Scsp.Fhir.Parsing;

/// <summary>Reads Locations, the services in them, and diaries.</summary>
internal sealed class PlaceParser(FhirContract contract, FhirValues values)
{
    private static readonly Codes Site = Codes.Parse("si");
    private static readonly Codes Indoors = Codes.Parse("wi,wa,lvl,co,ro,bd,area");

    public LocationFact Read(Location location)
    {
        var name = OneLine(location.Name) ?? location.Id!;
        var physicalType = Codes.Of(location.PhysicalType);
        return Classify(location, name) with
        {
            PartOf = values.Key(location.PartOf),
            Organization = values.Key(location.ManagingOrganization),
            Kind = physicalType switch
            {
                _ when Site.Matches(physicalType) => PlaceKind.Site,
                _ when Indoors.Matches(physicalType) => PlaceKind.Indoors,
                _ => PlaceKind.Unstated,
            },
            Identifiers = Tokens(location.Identifier),
        };
    }

    public ServiceFact? Read(HealthcareService service)
    {
        if (values.Keys(service.Location, "Location") is not [_, ..] locations)
        {
            return null;
        }

        var hours = service.AvailableTime.Select(time =>
            values.Hours(time.DaysOfWeekElement, time.AllDay, time.AvailableStartTimeElement, time.AvailableEndTimeElement)
        );
        return new ServiceFact(service.Active != false, Codes.Of(service.Specialty), locations)
        {
            Hours = service.AvailableTime.Count == 0 ? null : [.. hours.OfType<WeeklyHours>()],
            Away = values.Absences(service.NotAvailable.Select(absence => absence.During)),
        };
    }

    public ScheduleFact Read(Schedule schedule) =>
        new(
            schedule.Active != false,
            values.Keys(schedule.Actor, "Location", "Practitioner", "PractitionerRole", "Device", Alias.AnyType),
            schedule.PlanningHorizon is null ? null : values.Period(schedule.PlanningHorizon, "planningHorizon")
        )
        {
            Specialty = schedule.Specialty.Count == 0 ? Codes.None : Codes.Of(schedule.Specialty),
        };

    public SlotFact Read(Slot slot)
    {
        var status = RequiredCode(slot.StatusElement, "status").As<SlotStatus>();
        var start = values.Start(slot.StartElement, "start");
        var end = values.End(slot.EndElement, "end");
        if (values.Key(slot.Schedule) is not { IsAlias: false } schedule || !(start <= end))
        {
            throw new UnusableException("it needs a schedule on this server, and a start before its end");
        }

        var firstGiven = values.Start(slot.GetExtensionValue<Instant>(Naming.Definition("first-given")), "first-given");
        var isHeldByUs = status == SlotStatus.Busy && slot.GetExtension(Naming.HeldForSurgery) is not null;
        return new SlotFact(schedule, isHeldByUs ? SlotStatus.Free : status, new Window(start.Value, end.Value), firstGiven)
        {
            IsHeldByUs = isHeldByUs,
            Specialty = slot.Specialty.Count == 0 ? Codes.None : Codes.Of(slot.Specialty),
        };
    }

    private LocationFact Classify(Location location, string name)
    {
        var isNamed = contract.TheatreIds.Contains(location.Id!);
        if (!isNamed && !contract.Theatre.Matches(Codes.Of(location.Type)))
        {
            return new LocationFact(name);
        }

        if (!isNamed && Code(location.ModeElement, "mode") == Location.LocationMode.Kind)
        {
            return new LocationFact(name) { Exclusion = TheatreExclusion.Group };
        }

        if (!isNamed && contract.TheatreIds.Count > 0 && contract.SiteIds.Count == 0)
        {
            return new LocationFact(name) { Exclusion = TheatreExclusion.NotOurs };
        }

        var isClosed =
            Code(location.StatusElement, "status") is Location.LocationStatus.Suspended or Location.LocationStatus.Inactive;
        var hours = location.HoursOfOperation.Select(time =>
            values.Hours(time.DaysOfWeekElement, time.AllDay, time.OpeningTimeElement, time.ClosingTimeElement)
        );
        return new TheatreFact(name, isClosed || contract.OutOfUse.Matches(Codes.Of([location.OperationalStatus])))
        {
            Hours = location.HoursOfOperation.Count == 0 ? null : [.. hours.OfType<WeeklyHours>()],
        };
    }
}
