using System.ComponentModel.DataAnnotations;
using Scsp.Core;
using Scsp.Core.Time;

namespace Scsp.Records.Settings;

/// <summary>The <c>Hospital</c> section: what an EHR does not say about its theatres.</summary>
internal sealed record HospitalSettings
{
    [Required(ErrorMessage = "Set it to the hospital's IANA time zone, such as Australia/Brisbane.")]
    public string TimeZone { get; init; } = null!;

    public TimeOnly Opens { get; init; } = new(8, 0);

    public TimeOnly Closes { get; init; } = new(18, 0);

    /// <summary>The days on which add-ons may be offered.</summary>
    [RegularExpression("(?i)^ *((mon|tue|wed|thu|fri|sat|sun) *,? *)*$", ErrorMessage = "Give days such as mon,tue,wed.")]
    public string ElectiveDays { get; init; } = "mon,tue,wed,thu,fri";

    /// <summary>Ids of the Locations that non-electives are offered first.</summary>
    public string ReservedTheatres { get; init; } = "";

    [Range(0, 240)]
    public int SetupMinutes { get; init; } = 15;

    [Range(0, 240)]
    public int CleanupMinutes { get; init; } = 15;

    /// <summary>The length of a case for which nothing better is known.</summary>
    [Range(1, 1440)]
    public int DefaultMinutes { get; init; } = 90;

    /// <summary>Exceptions to the three figures above, and to the time in recovery, by specialty code.</summary>
    public Dictionary<string, SpecialtySettings> Specialties { get; init; } = [];

    public UrgencySettings Urgency { get; init; } = new();

    /// <exception cref="ScspException">The zone is unknown, or the hours are the wrong way round.</exception>
    public HospitalCalendar Calendar() =>
        !HospitalCalendar.IsTimeZone(TimeZone)
            ? throw new ScspException(
                $"Hospital:TimeZone '{TimeZone}' is not an IANA time zone. Use a name such as Australia/Brisbane."
            )
        : Closes <= Opens
            ? throw new ScspException($"Hospital:Closes ({Closes:HH:mm}) must be after Hospital:Opens ({Opens:HH:mm}).")
        : new HospitalCalendar(TimeZone, Opens, Closes);

    public bool TakesElectivesOn(DateOnly date) =>
        ElectiveDays.Contains(date.DayOfWeek.ToString()[..3], StringComparison.OrdinalIgnoreCase);
}

internal sealed record SpecialtySettings
{
    [Range(0, 240)]
    public int? SetupMinutes { get; init; }

    [Range(0, 240)]
    public int? CleanupMinutes { get; init; }

    [Range(1, 1440)]
    public int? DefaultMinutes { get; init; }

    /// <summary>At 0, its patients need no recovery bed.</summary>
    [Range(0, 1440)]
    public int? RecoveryMinutes { get; init; }
}

/// <summary>How soon surgery must start, by <c>priority</c> and by urgency category.</summary>
internal sealed record UrgencySettings
{
    [Range(1, 43_200)]
    public int StatMinutes { get; init; } = 60;

    [Range(1, 43_200)]
    public int AsapMinutes { get; init; } = 240;

    [Range(1, 43_200)]
    public int UrgentMinutes { get; init; } = 1440;

    [Range(1, 3650)]
    public int Category1Days { get; init; } = 30;

    [Range(1, 3650)]
    public int Category2Days { get; init; } = 90;

    [Range(1, 3650)]
    public int Category3Days { get; init; } = 365;
}
