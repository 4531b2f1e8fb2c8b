using Scsp.Simulation.Scenarios;

namespace Scsp.Simulation.Generation;

/// <summary>
/// What a synthetic hospital's limits are drawn from. The paper has none, so all these figures are our
/// assumptions, chosen so that
/// each limit delays some cases in an ordinary week. Counts are for a hospital of the paper's size, and are scaled with it.
/// </summary>
internal sealed record LimitParameters
{
    /// <summary>In opening hours. A day without lists has anaesthetists only for the evening's level.</summary>
    public int DayTheatres { get; init; } = 17;

    /// <summary>From closing, for <see cref="EveningMinutes"/>.</summary>
    public int EveningTheatres { get; init; } = 8;

    public int NightTheatres { get; init; } = 3;

    public int EveningMinutes { get; init; } = 240;

    public int RecoveryBeds { get; init; } = 10;

    /// <summary>The mean over specialties, whose own stays are 75%, 100% or 125% of it.</summary>
    public int RecoveryMinutes { get; init; } = 60;

    public int IntensiveCareBeds { get; init; } = 7;

    public int IntensiveCareMinutes { get; init; } = 1440;

    /// <summary>The mean number of those beds that other patients take on a day.</summary>
    public double IntensiveCareOccupied { get; init; } = 1.5;

    /// <summary>Of electives. Twice this share of non-electives go to intensive care.</summary>
    public double IntensiveCareShare { get; init; } = 0.03;

    /// <summary>Of electives: they need neither an anaesthetist nor a bed.</summary>
    public double LocalAnaestheticShare { get; init; } = 0.1;

    /// <summary>Of electives: children and flagged patients.</summary>
    public double EarlyShare { get; init; } = 0.15;

    public double InfectiousShare { get; init; } = 0.04;

    /// <summary>Added to an infectious case's clean-up.</summary>
    public int InfectiousCleaningMinutes { get; init; } = 30;

    /// <summary>Of non-electives. Each is ready within six hours, and within half the time to the deadline.</summary>
    public double UnfastedShare { get; init; } = 0.4;

    public IReadOnlyList<DeviceProfile> Equipment { get; init; } =
    [new("robot", 1, 30, 0.02, 0), new("image intensifier", 3, 10, 0.1, 0.15)];

    internal static LimitParameters Read(JsonField root) => root.Properties().Aggregate(new LimitParameters(), With);

    private static LimitParameters With(LimitParameters so, JsonField field) =>
        field.Name switch
        {
            "dayTheatres" => so with { DayTheatres = field.Whole(1, SizeLimit.Rooms) },
            "eveningTheatres" => so with { EveningTheatres = field.Whole(1, SizeLimit.Rooms) },
            "nightTheatres" => so with { NightTheatres = field.Whole(1, SizeLimit.Rooms) },
            "eveningMinutes" => so with { EveningMinutes = field.Whole(0, Scenario.MinutesPerDay) },
            "recoveryBeds" => so with { RecoveryBeds = field.Whole(1, SizeLimit.Resources) },
            "recoveryMinutes" => so with { RecoveryMinutes = field.Whole(0, Scenario.MinutesPerDay) },
            "intensiveCareBeds" => so with { IntensiveCareBeds = field.Whole(1, SizeLimit.Resources) },
            "intensiveCareMinutes" => so with { IntensiveCareMinutes = field.Whole(0, SizeLimit.Stay) },
            "intensiveCareOccupied" => so with { IntensiveCareOccupied = field.Number(0, SizeLimit.Resources) },
            "intensiveCareShare" => so with { IntensiveCareShare = field.Number(0, 0.5) },
            "localAnaestheticShare" => so with { LocalAnaestheticShare = field.Number(0, 1) },
            "earlyShare" => so with { EarlyShare = field.Number(0, 1) },
            "infectiousShare" => so with { InfectiousShare = field.Number(0, 1) },
            "infectiousCleaningMinutes" => so with { InfectiousCleaningMinutes = field.Whole(0, Scenario.MinutesPerDay) },
            "unfastedShare" => so with { UnfastedShare = field.Number(0, 1) },
            "equipment" => so with { Equipment = field.Items(SizeLimit.DevicesOfCase).ConvertAll(Device) },
            _ => throw field.Error("is not a parameter. 'scsp generate --limits --show-parameters' lists them"),
        };

    private static DeviceProfile Device(JsonField field) =>
        new(
            field["type"].Text(),
            field["count"].Whole(1, SizeLimit.Resources),
            field["turnaround"].Whole(0, Scenario.MinutesPerDay),
            field["electiveShare"].Number(0, 1),
            field["nonElectiveShare"].Number(0, 1)
        );
}

/// <summary>A type of movable equipment, and the shares of cases that need it.</summary>
internal sealed record DeviceProfile(string Type, int Count, int Turnaround, double ElectiveShare, double NonElectiveShare);
