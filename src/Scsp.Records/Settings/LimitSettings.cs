using System.ComponentModel.DataAnnotations;
using System.Globalization;
using Scsp.Core;
using Scsp.Core.Limits;

namespace Scsp.Records.Settings;

/// <summary>
/// The part of the <c>Hospital</c> section that says what a case needs besides a theatre and a surgeon. Each is off until set.
/// </summary>
internal sealed record LimitSettings
{
    public bool ScheduleAnaesthetists { get; init; }

    /// <summary>How many theatres may run at once from each time of day, as in <c>08:00=21, 22:00=2</c>.</summary>
    public string StaffedTheatres { get; init; } = "";

    [Range(1, 10_000)]
    public int? RecoveryBeds { get; init; }

    [Range(1, Conventions.Day)]
    public int RecoveryMinutes { get; init; } = 60;

    /// <summary>The id of the Location whose dated roster and Appointments take beds, or a list of one for each site.</summary>
    public string? RecoveryLocation { get; init; }

    /// <summary>Those that are kept for patients from theatre.</summary>
    [Range(1, 10_000)]
    public int? IntensiveCareBeds { get; init; }

    [Range(1, Conventions.LookBack)]
    public int IntensiveCareMinutes { get; init; } = Conventions.Day;

    public string? IntensiveCareLocation { get; init; }

    /// <summary>Each site has the staffing and beds above to itself, unless it has other figures here, under its id.</summary>
    public Dictionary<string, SiteLimitSettings> SiteLimits { get; init; } = [];

    /// <summary>Movable equipment, by the code of its <c>Device.type</c>.</summary>
    public Dictionary<string, EquipmentSettings> Equipment { get; init; } = [];

    /// <summary>Patients younger than this go early on their list.</summary>
    [Range(1, 25)]
    public int? EarlyUnderAge { get; init; }

    /// <summary>Codes of a patient's Flag, or of an order's detail, that put a case early.</summary>
    public string EarlyCodes { get; init; } = "";

    public string InfectiousCodes { get; init; } = "";

    public bool InfectiousLast { get; init; } = true;

    [Range(0, 480)]
    public int? InfectiousCleanupMinutes { get; init; }

    /// <summary>
    /// We never book before an order's <c>occurrence</c>. With this, we also put back what people booked before it.
    /// </summary>
    public bool WaitUntilReady { get; init; }

    /// <summary>How long after the last meal surgery may start.</summary>
    [Range(1, Conventions.Day)]
    public int? FastingMinutes { get; init; }

    /// <exception cref="ScspException">The setting is not a list of times and numbers.</exception>
    public static List<StaffingLevel> Staffing(string setting)
    {
        List<StaffingLevel> levels =
        [
            .. setting
                .Split([',', ';'], StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries)
                .Select(level =>
                    level.Split('=', StringSplitOptions.TrimEntries) is [var from, var count]
                    && TimeOnly.TryParse(from, CultureInfo.InvariantCulture, out var time)
                    && ushort.TryParse(count, CultureInfo.InvariantCulture, out var theatres)
                        ? new StaffingLevel(time, theatres)
                        : throw Wrong($"has '{level}'")
                ),
        ];
        if (levels.DistinctBy(level => level.From).Count() < levels.Count)
        {
            throw Wrong("gives one time twice");
        }

        return levels.Count > 0 && levels.TrueForAll(level => level.Theatres == 0)
            ? throw Wrong("never staffs a theatre")
            : levels;

        static ScspException Wrong(string fault) =>
            new(
                $"Hospital:StaffedTheatres {fault}. "
                    + "Give times and how many theatres may run from each, such as 08:00=21, 22:00=2."
            );
    }
}

internal sealed record SiteLimitSettings
{
    public string? StaffedTheatres { get; init; }

    [Range(1, 10_000)]
    public int? RecoveryBeds { get; init; }

    [Range(1, 10_000)]
    public int? IntensiveCareBeds { get; init; }
}

internal sealed record EquipmentSettings
{
    /// <summary>As in "No robot is free". By default, its code.</summary>
    public string? Name { get; init; }

    /// <summary>Time to move or clean it after a case's clean-up.</summary>
    [Range(0, 1440)]
    public int TurnaroundMinutes { get; init; }
}
