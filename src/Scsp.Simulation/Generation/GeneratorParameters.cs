using Scsp.Core;
using Scsp.Simulation.Scenarios;

namespace Scsp.Simulation.Generation;

/// <summary>
/// What a synthetic hospital is drawn from. The default sizes and rates are the paper's (section 5 and Table 1); the
/// durations, shares, deadlines and notice, which it does not publish, are our assumptions.
/// </summary>
internal sealed record GeneratorParameters
{
    /// <summary>From a Monday. Electives are treated on weekdays.</summary>
    public int Days { get; init; } = 7;

    /// <summary>Multiplies rooms, surgeons, the waiting list and both rates of arrival.</summary>
    public double Scale { get; init; } = 1;

    public int Opens { get; init; } = 480;

    public int Closes { get; init; } = 1080;

    public int Rooms { get; init; } = 21;

    /// <summary>How many of <see cref="Rooms"/> are kept for non-electives, and equipped for everything.</summary>
    public int ReservedRooms { get; init; } = 2;

    public int Surgeons { get; init; } = 105;

    /// <summary>The mean length of the list at the outset, with those who are then booked.</summary>
    public double WaitingList { get; init; } = 2780;

    public double ElectiveRequestsPerWeek { get; init; } = 370;

    public double NonElectivesPerWeek { get; init; } = 108;

    public int Setup { get; init; } = 15;

    public int Cleanup { get; init; } = 15;

    /// <summary>The sigma of expected durations among a specialty's cases.</summary>
    public double CaseMixSpread { get; init; } = 0.5;

    /// <summary>The sigma of a case's real duration about its expected one.</summary>
    public double Spread { get; init; } = 0.35;

    /// <summary>The share of the unreserved rooms' weekdays that hold an elective list.</summary>
    public double BlockShare { get; init; } = 0.74;

    /// <summary>The greatest chance that a block's list runs past closing.</summary>
    public double OvertimeRisk { get; init; } = 0.3;

    /// <summary>For each booked case, on its day.</summary>
    public double CancellationChance { get; init; } = 0.05;

    /// <summary>For each room, on each day.</summary>
    public double BreakdownChance { get; init; } = 0.007;

    /// <summary>A hospital with too few surgeons for all of them has only the first.</summary>
    public IReadOnlyList<SpecialtyProfile> Specialties { get; init; } =
    [.. Enumerable.Range(0, 27).Select(SpecialtyProfile.Default)];

    public IReadOnlyList<UrgencyCategory> Categories { get; init; } = [new(0.25, 30, 18), new(0.4, 90, 60), new(0.35, 365, 190)];

    /// <summary>How soon non-electives should start.</summary>
    public IReadOnlyList<MinutesShare> Deadlines { get; init; } = [new(60, 0.12), new(240, 0.23), new(480, 0.25), new(1440, 0.4)];

    /// <summary>How much warning waiting patients need.</summary>
    public IReadOnlyList<MinutesShare> Notices { get; init; } = [new(120, 0.1), new(240, 0.15), new(2880, 0.75)];

    /// <summary>Null gives the paper's hospital, in which a room and a surgeon are all that a case needs.</summary>
    public LimitParameters? Limits { get; init; }

    /// <summary>Null gives the paper's hospital: one site, one set of hours, and no sessions or teams.</summary>
    public OrganisationParameters? Organisation { get; init; }

    /// <summary>Reads a JSON file of parameters. Any that it leaves out keep their defaults.</summary>
    /// <exception cref="ScspException">The file is absent or malformed, or a parameter is unknown or out of range.</exception>
    public static GeneratorParameters Load(string path) => JsonFile.Load(path, ParametersReader.Read);

    /// <summary>The parameters as <see cref="Load"/> reads them.</summary>
    public string ToJson() => System.Text.Json.JsonSerializer.Serialize(this, JsonFile.IndentedOutput);
}

/// <param name="Share">Its weight among patients and among surgeons.</param>
/// <param name="ElectiveMinutes">The mean duration of its electives.</param>
internal sealed record SpecialtyProfile(string Id, double Share, double ElectiveMinutes, double NonElectiveMinutes)
{
    // A few large specialties and a long tail, with means of 50 to 130 minutes that do not follow size.
    internal static SpecialtyProfile Default(int rank)
    {
        var minutes = 50 + (10 * (((rank * 5) + 3) % 9));
        return new($"S{rank + 1:00}", Math.Round(Math.Pow(rank + 1, -0.65), 3), minutes, minutes + 25);
    }
}

/// <param name="LimitDays">Days from listing within which surgery is due.</param>
/// <param name="MeanDaysWaited">By those on the list at the outset.</param>
internal sealed record UrgencyCategory(double Share, int LimitDays, double MeanDaysWaited);

/// <summary>A length of time, and the weight of the patients to whom it applies.</summary>
internal sealed record MinutesShare(int Minutes, double Share);
