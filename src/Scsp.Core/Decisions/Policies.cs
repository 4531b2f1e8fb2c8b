using Scsp.Core.Optimisation;
using Scsp.Core.Optimisation.Costs;
using Scsp.Core.Reactions;

namespace Scsp.Core.Decisions;

/// <summary>The policies that <c>Scheduling:Policy</c> and <c>--policy</c> can name.</summary>
internal static class Policies
{
    public static string Balanced => "balanced";

    public static string FastAccess => "fast-access";

    public static string Default => Balanced;

    public static IReadOnlyList<string> Names { get; } = [Balanced, FastAccess, .. PaperStrategies.Names];

    /// <exception cref="ScspException">The settings name no policy, or do not suit it.</exception>
    internal static IPolicy Create(EngineSettings settings, TimeProvider clock)
    {
        settings.Validate();
        var weights = WeightsOf(settings);
        if (!IsOptimiser(settings))
        {
            return PaperStrategies.Create(settings)
                ?? throw new ScspException(
                    $"Scheduling:Policy '{settings.Policy}' is not a policy. Use one of {string.Join(", ", Names)}."
                );
        }

        // The optimiser draws no reactions, but a mistake in them should not lie in wait for a change of policy.
        _ = PaperStrategies.TableOf("UC").With(settings.Reactions);
        return new OptimisingPolicy(weights, settings, clock);
    }

    /// <exception cref="ScspException">A weight is wrong.</exception>
    internal static Weights WeightsOf(EngineSettings settings) =>
        (Is(settings, FastAccess) ? Weights.FastAccess : Weights.Balanced).With(settings.Weights);

    internal static bool IsOptimiser(EngineSettings settings) => Is(settings, Balanced) || Is(settings, FastAccess);

    internal static int SlipMinutesOf(EngineSettings settings) =>
        settings.SlipMinutes ?? (IsOptimiser(settings) ? EngineSettings.MostSlipMinutes : 0);

    private static bool Is(EngineSettings settings, string policy) =>
        policy.Equals(settings.Policy, StringComparison.OrdinalIgnoreCase);
}
