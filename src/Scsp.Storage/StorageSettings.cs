using System.ComponentModel.DataAnnotations;

namespace Scsp.Storage;

/// <summary>The <c>Storage</c> section.</summary>
internal sealed record StorageSettings
{
    /// <summary>For the SQLite database and the keys that protect sign-in cookies. Created if missing.</summary>
    [Required]
    public string Directory { get; init; } = "scsp-data";

    /// <summary>How long decisions and the audit trail are kept.</summary>
    [Range(1, 36_500)]
    public int RetentionDays { get; init; } = 90;
}
