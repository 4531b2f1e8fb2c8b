using Hl7.Fhir.Model;
using Scsp.Core.Disruptions;
using Scsp.Core.Reactions;
using Scsp.Core.Time;
using Scsp.Fhir.Contract;
using Scsp.Fhir.Mirroring;
using Scsp.Records.Facts;
using Scsp.Records.Reading;
using Scsp.Records.Revising;

namespace Scsp.Fhir.Writing;

/// <summary>An Appointment as a revision is to leave it.</summary>
/// <param name="Version">The version that it replaces, if any.</param>
internal sealed record Target(string Appointment, string? Version, Place Place, AppointmentStatus Status, string Reason);

/// <summary>
/// A revision's Provenance before it is written. It waits in the outbox while the revision is sent, so that whatever part
/// of an interrupted revision did land can still be accounted for.
/// </summary>
/// <param name="Approver">The person who accepted it, if one did.</param>
internal sealed record ProvenanceDraft(
    Moment At,
    IReadOnlyList<Target> Targets,
    IReadOnlyList<Response> Responses,
    string? Approver
)
{
    private const string AgentTypes = "http://terminology.hl7.org/CodeSystem/provenance-participant-type";

    public string Id { get; init; } =
        StableId.Of(
            "revision",
            Targets.Select(target => $"{target.Appointment} {target.Version} {target.Place} {target.Status}")
        );

    /// <summary>Only the targets that the EHR now shows as intended.</summary>
    public ProvenanceDraft Landed(Mirror mirror)
    {
        var appointments = mirror.All<AppointmentFact>().ToList();
        return this with
        {
            Targets =
            [
                .. from target in Targets
                let found = appointments.Find(appointment =>
                    appointment.Key.Id == target.Appointment || appointment.OurId == target.Appointment
                )
                where
                    found is not null
                    && found.Version != target.Version
                    && found.Status == target.Status
                    && found.Start == target.Place.Start
                    && (
                        target.Place.Theatre is not { } theatre
                        || found.Participants.Any(party =>
                            party.Actor.IsAlias || party.Actor == new ResourceKey("Location", theatre.Value)
                        )
                    )
                select target with
                {
                    Appointment = found.Key.Id,
                },
            ],
        };
    }

    public WriteEntry ToEntry(HospitalCalendar calendar) =>
        new(
            new ResourceKey(nameof(Provenance), Id),
            null,
            _ =>
                FhirJson.Write(
                    new Provenance
                    {
                        Id = Id,

                        // Provenance has no identifier, so a conditional create looks for this tag.
                        Meta = new Meta
                        {
                            Profile = [Naming.Definition("scsp-provenance")],
                            Tag = [new Coding(Naming.Identifier, Id)],
                        },
                        Extension = [.. Responses.Select(Describe)],
                        Target =
                    [
                        .. Targets.Select(target => new ResourceReference($"Appointment/{target.Appointment}")
                        {
                            Extension = [new Extension(Naming.Definition("change-reason"), new FhirString(target.Reason))],
                        }),
                    ],
                        Recorded = calendar.Local(At),
                        Reason =
                    [
                        .. Responses
                            .Select(response => response.Disruption)
                            .DistinctBy(disruption => disruption.Description)
                            .Select(Concept),
                    ],
                        Activity = new CodeableConcept("http://terminology.hl7.org/CodeSystem/v3-DataOperation", "UPDATE"),
                        Agent =
                    [
                        Agent("author", "Scsp"),
                        .. Approver is null ? (Provenance.AgentComponent[])[] : [Agent("verifier", Approver)],
                    ],
                    }
            ));

    private static Provenance.AgentComponent Agent(string type, string name) =>
        new()
        {
            Type = new CodeableConcept(AgentTypes, type),
            Who = new ResourceReference { Display = name },
        };

    private static CodeableConcept Concept(Disruption disruption) =>
        new(Naming.Disruptions, Disruption.CodeOf(disruption.Kind), disruption.Description);

    private static Extension Describe(Response response) =>
        new()
        {
            Url = Naming.Definition("response"),
            Extension =
            [
                new Extension("disruption", Concept(response.Disruption)),
                new Extension("reaction", new Coding(Naming.Reactions, response.Reaction?.ToString() ?? "replan")),
            ],
        };
}
