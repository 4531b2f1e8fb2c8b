using System.ComponentModel.DataAnnotations;
using Scsp.Core;
using Scsp.Records.Facts;

namespace Scsp.Records.Settings;

/// <summary>A session that recurs every week, for a hospital whose EHR does not record it.</summary>
internal sealed record SessionSettings
{
    [Required(ErrorMessage = "Set it to the id of the theatre's Location.")]
    public string Theatre { get; init; } = null!;

    [Required(ErrorMessage = "Give days such as mon,tue,wed.")]
    [RegularExpression(HospitalSettings.DaysPattern, ErrorMessage = "Give days such as mon,tue,wed.")]
    public string Days { get; init; } = null!;

    /// <summary>By default, when the hospital opens.</summary>
    public TimeOnly? From { get; init; }

    /// <summary>By default, when the hospital closes.</summary>
    public TimeOnly? To { get; init; }

    /// <summary>The ids of the Practitioners who own it.</summary>
    public string Surgeons { get; init; } = "";

    /// <summary>The codes of the specialties that own it.</summary>
    public string Specialties { get; init; } = "";

    /// <summary>In place of <see cref="HospitalSettings.SessionReleaseMinutes"/>.</summary>
    [Range(-Conventions.Day, 56 * Conventions.Day)]
    public int? ReleaseMinutes { get; init; }

    /// <exception cref="ScspException">Nobody owns it.</exception>
    public WeeklyHours Hours(string name, HospitalSettings hospital) =>
        string.IsNullOrWhiteSpace(Surgeons + Specialties)
            ? throw new ScspException($"Hospital:Sessions:{name} has no owner. Give it Surgeons or Specialties.")
            : new WeeklyHours(HospitalSettings.DaysIn(Days), From ?? hospital.Opens, To ?? hospital.Closes);
}
