using Hl7.Fhir.Model;
using Scsp.Core.Time;
using Scsp.Fhir.Contract;
using Scsp.Records.Facts;
using static Scsp.Fhir.Parsing.FhirValues;

namespace Scsp.Fhir.Parsing;

/// <summary>The contract's rows for theatres, surgeons and rosters.</summary>
internal sealed class ResourceFacts(FhirContract contract, FhirValues values)
{
    public static PersonFact Read(Practitioner practitioner) =>
        new(
            practitioner
                .Name.Select(name => name.Text ?? string.Join(' ', name.Prefix.Concat(name.Given).Append(name.Family)))
                .Select(OneLine)
                .FirstOrDefault(name => name is not null)
        );

    public TheatreFact? Read(Location location) =>
        !contract.Theatre.Matches(Codes.Of(location.Type))
            ? null
            : new(
                OneLine(location.Name) ?? location.Id!,
                IsOutOfUse: Code(location.StatusElement, "status")
                    is Location.LocationStatus.Suspended
                        or Location.LocationStatus.Inactive
                    || contract.OutOfUse.Matches(Codes.Of([location.OperationalStatus]))
            );

    public ServiceFact? Read(HealthcareService service) =>
        (Codes.Of(service.Specialty), values.Keys(service.Location, "Location"))
            is ({ IsEmpty: false } specialties, [_, ..] locations)
            ? new(service.Active != false, specialties, locations)
            : null;

    public RoleFact Read(PractitionerRole role) =>
        new(
            values.Keys([role.Practitioner], "Practitioner") is [var practitioner]
                ? practitioner
                : throw new UnusableException("practitioner does not refer to a Practitioner on this server"),
            OneLine(role.Practitioner!.Display),
            IsActive: role.Active != false,
            Codes.Of(role.Specialty),
            values.Period(role.Period, "period"),
            Hours: role.AvailableTime.Count == 0 ? null : [.. role.AvailableTime.Select(Read).OfType<WeeklyHours>()],
            Away:
            [
                .. role
                    .NotAvailable.Where(absence => absence.During is not null)
                    .Select(absence => values.Period(absence.During, "notAvailable.during")),
            ]
        );

    public ScheduleFact Read(Schedule schedule) =>
        new(
            schedule.Active != false,
            values.Keys(schedule.Actor, "Location", "Practitioner", "PractitionerRole", "Device"),
            schedule.PlanningHorizon is null ? null : values.Period(schedule.PlanningHorizon, "planningHorizon")
        );

    public SlotFact? Read(Slot slot)
    {
        var status = RequiredCode(slot.StatusElement, "status");
        if (
            status is not (Slot.SlotStatus.Free or Slot.SlotStatus.BusyUnavailable)
            && !slot.Identifier.Exists(identifier => identifier.System == Naming.Identifier)
        )
        {
            return null;
        }

        return
            (values.Key(slot.Schedule), values.Start(slot.StartElement, "start"), values.End(slot.EndElement, "end"))
                is ({ } schedule, { } start, { } end)
            && start <= end
            ? new(
                schedule,
                status.As<SlotStatus>(),
                new Window(start, end),
                values.Start(slot.GetExtensionValue<Instant>(Naming.Definition("first-given")), "first-given")
            )
            : throw new UnusableException("it needs a schedule on this server, and a start before its end");
    }

    private WeeklyHours? Read(PractitionerRole.AvailableTimeComponent time)
    {
        List<DayOfWeek> days =
        [
            .. time.DaysOfWeekElement.Select(day => (DayOfWeek)(((int)RequiredCode(day, "availableTime.daysOfWeek") + 1) % 7)),
        ];
        var from = TimeOfDay(time.AvailableStartTimeElement, "availableTime.availableStartTime");
        var to = TimeOfDay(time.AvailableEndTimeElement, "availableTime.availableEndTime");
        return time.AllDay == true ? new(days, TimeOnly.MinValue, TimeOnly.MinValue)
            : (from ?? to) is not null
                ? new(days, from ?? TimeOnly.MinValue, to is { Hour: 23, Minute: 59 } or null ? TimeOnly.MinValue : to.Value)
            : time.AllDay == false ? null
            : new(days, contract.Hospital.Opens, contract.Hospital.Closes);
    }
}
