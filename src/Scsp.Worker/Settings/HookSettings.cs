using System.ComponentModel.DataAnnotations;

namespace Scsp.Worker.Settings;

/// <summary>The <c>Hook</c> section.</summary>
internal sealed class HookSettings
{
    /// <summary>Without one, there is no hook.</summary>
    [MinLength(16, ErrorMessage = "Use 16 characters or more, such as the output of: openssl rand -hex 24")]
    public string? Secret { get; init; }

    [Range(1, 10_000)]
    public int MaxPerSecond { get; init; } = 50;
}
