using Scsp.Core.Limits;
using Scsp.Core.Model;
using static Scsp.Simulation.Scenarios.Scenario;

namespace Scsp.Simulation.Scenarios;

/// <summary>
/// Reads a scenario's <c>limits</c>, and what each case asks of them. All are optional, so a misspelt name is refused.
/// </summary>
internal sealed class LimitsReader
{
    private readonly HashSet<string> _ids;
    private readonly HashSet<string> _types;

    /// <param name="surgeons">Their ids, which an anaesthetist may not share: nobody does both jobs at once.</param>
    public LimitsReader(JsonField? field, IEnumerable<string> surgeons)
    {
        _ids = [.. surgeons, ResourceId.StaffedTheatres.Value, ResourceId.RecoveryBeds.Value, ResourceId.IntensiveCareBeds.Value];
        Limits = field?.Only("anaesthetists", "equipment", "staffedTheatres", "recovery", "intensiveCare") is null
            ? null
            : new ScenarioLimits
            {
                Anaesthetists = field!.Optional("anaesthetists")?.Items(SizeLimit.Resources).ConvertAll(Anaesthetist),
                Equipment = field.Optional("equipment")?.Items(SizeLimit.Resources).ConvertAll(Device),
                StaffedTheatres = field.Optional("staffedTheatres") is { } levels ? Staffing(levels, SizeLimit.Rooms) : null,
                Recovery = Ward(field.Optional("recovery")),
                IntensiveCare = Ward(field.Optional("intensiveCare")),
            };
        _types = [.. Limits?.Equipment?.Select(device => device.Type) ?? []];
    }

    public ScenarioLimits? Limits { get; }

    public static List<ScenarioStaffing> Staffing(JsonField field, int most)
    {
        var levels = field
            .Items(atMost: 24)
            .ConvertAll(level => new ScenarioStaffing(
                level["from"].Whole(0, MinutesPerDay - 1),
                level["theatres"].Whole(0, most)
            ));
        return levels.Count == 0 ? throw field.Error("needs at least one entry")
            : levels.DistinctBy(level => level.From).Count() < levels.Count
                ? throw field.Error("has two entries from the same minute")
            : levels;
    }

    public ScenarioCase WithNeeds(ScenarioCase @case, JsonField field) =>
        @case with
        {
            Anaesthetist = field.Optional("anaesthetist")?.Flag(),
            Equipment = field.Optional("equipment")?.Items(SizeLimit.DevicesOfCase).ConvertAll(Type),
            Ward = field.Optional("ward")?.Word<ScenarioWardName>(),
            Stay = field.Optional("stay")?.Whole(0, SizeLimit.Stay),
            Ready = field.Optional("ready")?.Whole(-SizeLimit.Time, SizeLimit.Time),
            Place = field.Optional("place")?.Word<ListPlace>(),
        };

    private static List<ScenarioShift> Times(JsonField? field) =>
        field?.Items(SizeLimit.Shifts).ConvertAll(ScenarioReader.Shift) ?? [];

    private static ScenarioWard? Ward(JsonField? field) =>
        field?.Only("beds", "minutes", "occupied") is null
            ? null
            : new(
                field["beds"].Whole(0, SizeLimit.Resources),
                field["minutes"].Whole(0, SizeLimit.Stay),
                Times(field.Optional("occupied"))
            );

    private string Type(JsonField field) =>
        Limits?.Equipment is null || _types.Contains(field.Text())
            ? field.Text()
            : throw field.Error($"is '{field.Text()}', which is the type of nothing in limits.equipment");

    private ScenarioAnaesthetist Anaesthetist(JsonField field) =>
        new(
            ScenarioReader.NewId(field.Only("id", "available", "away"), _ids),
            Times(field["available"]),
            Times(field.Optional("away"))
        );

    private ScenarioDevice Device(JsonField field) =>
        new(
            ScenarioReader.NewId(field.Only("id", "type", "turnaround", "outOfUse"), _ids),
            field["type"].Text(),
            field.Optional("turnaround")?.Whole(0, MinutesPerDay) ?? 0,
            Times(field.Optional("outOfUse"))
        );
}
