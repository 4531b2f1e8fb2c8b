using Scsp.Simulation.Scenarios;

namespace Scsp.Simulation.Generation;

/// <summary>How a synthetic hospital is organised: sessions, teams, sites and hours. Every figure is our assumption.</summary>
internal sealed record OrganisationParameters
{
    /// <summary>Rooms are dealt out among so many sites. With one, the scenario names none.</summary>
    public int Sites { get; init; } = 1;

    /// <summary>The share of blocks that are their surgeon's session.</summary>
    public double SessionShare { get; init; } = 1;

    /// <summary>How long after opening a session is released.</summary>
    public int ReleaseMinutes { get; init; } = 300;

    /// <summary>The share of booked cases at which a colleague assists.</summary>
    public double TeamShare { get; init; } = 0.2;

    /// <summary>The share of booked cases that have a part in a second specialty.</summary>
    public double CombinedShare { get; init; } = 0.03;

    /// <summary>The share of surgeons who go between rooms without waiting for setup or cleaning.</summary>
    public double AlternatingShare { get; init; } = 0.1;

    /// <summary>The share of unreserved rooms that close late, and begin no case after midnight.</summary>
    public double LateRoomShare { get; init; } = 0.15;

    /// <summary>How much later than the others those close.</summary>
    public int LateMinutes { get; init; } = 120;

    internal static OrganisationParameters Read(JsonField root) =>
        root.Properties().Aggregate(new OrganisationParameters(), With);

    private static OrganisationParameters With(OrganisationParameters so, JsonField field) =>
        field.Name switch
        {
            "sites" => so with { Sites = field.Whole(1, 20) },
            "sessionShare" => so with { SessionShare = field.Number(0, 1) },
            "releaseMinutes" => so with { ReleaseMinutes = field.Whole(-SizeLimit.Stay, Scenario.MinutesPerDay) },
            "teamShare" => so with { TeamShare = field.Number(0, 1) },
            "combinedShare" => so with { CombinedShare = field.Number(0, 1) },
            "alternatingShare" => so with { AlternatingShare = field.Number(0, 1) },
            "lateRoomShare" => so with { LateRoomShare = field.Number(0, 1) },
            "lateMinutes" => so with { LateMinutes = field.Whole(0, Scenario.MinutesPerDay / 2) },
            _ => throw field.Error("is not a parameter. 'scsp generate --organisation --show-parameters' lists them"),
        };
}
