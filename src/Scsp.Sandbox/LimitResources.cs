using Hl7.Fhir.Model;
using Scsp.Core.Limits;
using Scsp.Core.Model;
using Scsp.Core.Time;
using Scsp.Fhir.Contract;
using Scsp.Records.Facts;
using Scsp.Records.Settings;
using Scsp.Simulation.Scenarios;
using Resource = Hl7.Fhir.Model.Resource;

namespace Scsp.Sandbox;

/// <summary>
/// A scenario's anaesthetists, equipment and wards, and what each case needs of them, as the contract has them.
/// </summary>
internal static class LimitResources
{
    public const string Recovery = "ward-recovery";
    public const string IntensiveCare = "ward-intensive-care";
    public const string Early = "early";
    public const string Infectious = "infectious";

    private const string System = $"{Naming.Base}/sandbox/detail";

    private static readonly CodeSettings Defaults = new();

    /// <param name="setup">As for a surgeon's roster.</param>
    public static IEnumerable<Resource> Of(ScenarioLimits limits, Staging staging, int setup)
    {
        IEnumerable<Window> Times(IEnumerable<ScenarioShift> shifts) =>
            shifts.Select(shift => new Window(staging.At(shift.From), staging.At(shift.To)));

        IEnumerable<Resource> Ward(string id, ScenarioWard? ward) =>
            ward is null
                ? []
                :
                [
                    new Location { Id = id, Name = id },
                    HospitalResources.Roster("Location", id),
                    .. HospitalResources.Absences("Location", id, Times(ward.Occupied)),
                ];

        var anaesthetists = (limits.Anaesthetists ?? []).SelectMany(each =>
            HospitalResources
                .Person(each.Id, "Anaesthetist", Codes.Parse(Defaults.Anaesthetics).ToConcept(), Times(each.Available), setup)
                .Concat(HospitalResources.Absences("Practitioner", each.Id, Times(each.Away)))
        );
        var devices = (limits.Equipment ?? [])
            .GroupBy(device => device.Type)
            .SelectMany(type =>
                type.SelectMany(
                    (each, index) =>
                        (Resource[])
                            [
                                new Device
                                {
                                    Id = each.Id,
                                    Type = new CodeableConcept(System, each.Type),
                                    DeviceName =
                                    [
                                        new()
                                        {
                                            Name = $"{char.ToUpperInvariant(each.Type[0])}{each.Type[1..]} {index + 1}",
                                            Type = DeviceNameType.UserFriendlyName,
                                        },
                                    ],
                                },
                                HospitalResources.Roster("Device", each.Id),
                                .. HospitalResources.Absences("Device", each.Id, Times(each.OutOfUse)),
                            ]
                )
            );
        return [.. anaesthetists, .. devices, .. Ward(Recovery, limits.Recovery), .. Ward(IntensiveCare, limits.IntensiveCare)];
    }

    /// <summary>An order's <c>orderDetail</c>.</summary>
    public static List<CodeableConcept> Details(ScenarioCase @case)
    {
        CodeableConcept?[] marks =
        [
            @case.Anaesthetist == false ? Codes.Parse(Defaults.NoAnaesthetist).ToConcept() : null,
            @case.Ward == ScenarioWardName.IntensiveCare ? Codes.Parse(Defaults.IntensiveCare).ToConcept() : null,
            @case.Place is ListPlace.Early or ListPlace.Last
                ? new(System, @case.Place == ListPlace.Early ? Early : Infectious)
                : null,
        ];
        return [.. marks.OfType<CodeableConcept>(), .. (@case.Equipment ?? []).Select(type => new CodeableConcept(System, type))];
    }

    public static Appointment.ParticipantComponent Participant(ResourceId id, Hospital hospital) =>
        hospital.Find(id)!.Kind == ResourceKind.Equipment
            ? HospitalResources.Party($"Device/{id}")
            : HospitalResources.Party($"Practitioner/{id}", Defaults.Anaesthetist);
}
