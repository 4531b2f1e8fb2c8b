using Scsp.Core.Reactions;

namespace Scsp.Core.Decisions;

/// <summary>The policies that <c>Scheduling:Policy</c> and <c>--policy</c> can name.</summary>
public static class Policies
{
    public static string Default => "UC";

    public static IReadOnlyList<string> Names { get; } = [.. PaperStrategies.Names];

    /// <exception cref="ScspException">The settings name no policy, or do not suit it.</exception>
    internal static IPolicy Create(EngineSettings settings) =>
        PaperStrategies.Create(settings)
        ?? throw new ScspException($"Scheduling:Policy '{settings.Policy}' is not a policy. Use one of {string.Join(", ", Names)}.");
}
