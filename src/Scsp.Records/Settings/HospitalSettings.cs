using System.ComponentModel.DataAnnotations;
using Scsp.Core;
using Scsp.Core.Time;

namespace Scsp.Records.Settings;

/// <summary>The <c>Hospital</c> section: what an EHR does not say about its theatres.</summary>
internal sealed record HospitalSettings
{
    public const string DaysPattern = "(?i)^ *((mon|tue|wed|thu|fri|sat|sun) *,? *)*$";

    [Required(ErrorMessage = "Set it to the hospital's IANA time zone, such as Australia/Brisbane.")]
    public string TimeZone { get; init; } = null!;

    public TimeOnly Opens { get; init; } = new(8, 0);

    public TimeOnly Closes { get; init; } = new(18, 0);

    /// <summary>The days on which add-ons may be offered.</summary>
    [RegularExpression(DaysPattern, ErrorMessage = "Give days such as mon,tue,wed.")]
    public string ElectiveDays { get; init; } = "mon,tue,wed,thu,fri";

    /// <summary>
    /// Ids of the Locations that are our theatres, whatever their type. By default, every one of a theatre's type.
    /// </summary>
    public string Theatres { get; init; } = "";

    /// <summary>Ids of the Locations or Organizations whose theatres are ours. By default, all.</summary>
    public string Sites { get; init; } = "";

    public BookedTime BookedTime { get; init; }

    /// <summary>Ids of the Practitioners who go between theatres without waiting for cleaning, or <c>all</c>.</summary>
    public string AlternatingSurgeons { get; init; } = "";

    /// <summary>How far people may book someone's cases in two theatres to overlap. More is a double booking.</summary>
    [Range(0, 240)]
    public int OverlapMinutes { get; init; } = 30;

    /// <summary>A patient's Appointment of this length or more, with no practitioner or theatre, is a stay in a bed.</summary>
    [Range(30, Conventions.LookAhead)]
    public int StayMinutes { get; init; } = 180;

    /// <summary>By a name of the hospital's choosing.</summary>
    public Dictionary<string, SessionSettings> Sessions { get; init; } = [];

    /// <summary>How long before its start a session opens to all; negative for after it. By default it never does.</summary>
    [Range(-Conventions.Day, 56 * Conventions.Day)]
    public int? SessionReleaseMinutes { get; init; }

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

    public bool TakesElectivesOn(DateOnly date) => DaysIn(ElectiveDays).Contains(date.DayOfWeek);

    public static List<DayOfWeek> DaysIn(string list) =>
        [.. Enum.GetValues<DayOfWeek>().Where(day => list.Contains($"{day}"[..3], StringComparison.OrdinalIgnoreCase))];

    /// <summary>
    /// The ids in a list that is separated by commas. Each may have its type in front, as in <c>Location/t1</c>.
    /// </summary>
    public static HashSet<string> IdsIn(string? list) =>
        [
            .. (list ?? "")
                .Split([',', ';'], StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries)
                .Select(id => id.Split('/')[^1]),
        ];
}

/// <summary>What the time of an Appointment covers.</summary>
internal enum BookedTime
{
    /// <summary>From the start of anaesthesia to the end of surgery.</summary>
    Surgery,

    /// <summary>From when the patient enters the theatre, so the setup is inside it.</summary>
    WheelsIn,

    /// <summary>The whole turnover is inside it, so one booking ends as the next begins.</summary>
    WithTurnover,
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
