using Hl7.Fhir.Model;
using Scsp.Core.Model;
using Scsp.Core.Time;

namespace Scsp.Sandbox;

/// <summary>A scenario's sites, sessions, theatres' own hours and combined cases, as an EHR would record them.</summary>
internal static class OrganisationResources
{
    private static readonly CodeableConcept Site = new("http://terminology.hl7.org/CodeSystem/location-physical-type", "si");

    /// <param name="setup">As for a surgeon's roster.</param>
    public static IEnumerable<Resource> Of(Hospital hospital, int setup)
    {
        var sites = hospital.Theatres.Select(theatre => theatre.Site).OfType<SiteId>().Distinct();
        var hours = hospital.Theatres.SelectMany(theatre =>
            (DatedHours(theatre) ?? []).Select(
                (open, index) =>
                    HospitalResources.RosterSlot(
                        "Location",
                        theatre.Id.Value,
                        $"open{index}",
                        Slot.SlotStatus.Free,
                        open with
                        {
                            End = open.End + setup,
                        }
                    )
            )
        );
        return
        [
            .. sites.Select(site => new Location
            {
                Id = site.Value,
                Name = site.Value,
                PhysicalType = Site,
            }),
            .. hours,
            .. hospital.Theatres.SelectMany(theatre =>
                theatre.Sessions.Select((session, index) => Session(theatre.Id, session, $"{index}"))
            ),
        ];
    }

    public static List<ResourceReference> At(SiteId? site) => site is null ? [] : [new($"Location/{site}")];

    /// <summary>When a theatre may begin a case; null if at any time.</summary>
    public static IReadOnlyList<Window>? DatedHours(Theatre theatre) =>
        theatre.Available is [var only] && only == Window.Always ? null : theatre.Available;

    /// <summary>The other parts of a combined case, each of which has an order of its own.</summary>
    public static IEnumerable<Case> Parts(Case @case) =>
        @case.OtherSpecialties.Select(
            (specialty, index) => @case with { Id = new($"{@case.Id}-part{index + 2}"), Specialty = specialty }
        );

    /// <param name="suffix">Tells it from the theatre's other sessions.</param>
    public static Appointment Session(TheatreId theatre, Session session, string suffix) =>
        new()
        {
            Id = $"session{suffix}-{theatre}",
            Status = Appointment.AppointmentStatus.Booked,
            Specialty = [.. session.Specialties.Select(HospitalResources.Concept)],
            Start = session.Time.Start.ToDateTimeOffset(),
            End = session.Time.End.ToDateTimeOffset(),
            Participant =
            [
                HospitalResources.Party($"Location/{theatre}"),
                .. session.Surgeons.Select(surgeon => HospitalResources.Party($"Practitioner/{surgeon}")),
            ],
        };
}
