using Scsp.Core.Decisions;
using Scsp.Core.Updates;

namespace Scsp.Core.Reactions;

/// <summary>The paper's six update strategies, each with its tuned column of Table 2.</summary>
internal static class PaperStrategies
{
    // Rows are D1 to D7, and a row's weights follow ReactionTable.Choices.
    private static readonly OrderedDictionary<string, (UpdateStrategy Updates, ReactionTable Table)> All = new(
        StringComparer.OrdinalIgnoreCase
    )
    {
        ["UP1"] = (
            UpdateStrategy.Periodic(15, openingHoursOnly: false),
            new([1, 0, 0], [1, 0], [0, 1, 0, 0], [1, 0, 0], [0, 1, 0], [1, 2, 1], [1, 0, 0, 0])
        ),
        ["UP2"] = (
            UpdateStrategy.Periodic(30, openingHoursOnly: false),
            new([1, 0, 0], [1, 0], [0, 0, 0, 1], [1, 1, 1], [0, 1, 0], [0, 1, 1], [0, 1, 0, 0])
        ),
        ["UP3"] = (
            UpdateStrategy.Periodic(15, openingHoursOnly: true),
            new([1, 0, 0], [0, 1], [1, 1, 0, 0], [1, 0, 0], [0, 1, 0], [0, 1, 1], [0, 0, 0, 1])
        ),
        ["UP4"] = (
            UpdateStrategy.Periodic(30, openingHoursOnly: true),
            new([1, 0, 0], [1, 1], [0, 1, 0, 0], [1, 0, 0], [0, 1, 0], [1, 1, 0], [1, 0, 0, 0])
        ),
        ["UA"] = (UpdateStrategy.Adaptive, new([1, 0, 0], [0, 1], [0, 0, 0, 1], [1, 1, 1], [1, 1, 0], [0, 1, 0], [0, 0, 1, 0])),
        ["UC"] = (UpdateStrategy.Continuous, new([0, 1, 0], [0, 1], [1, 0, 0, 1], [2, 1, 1], [1, 0, 0], [1, 1, 0], [0, 0, 1, 0])),
    };

    public static IReadOnlyList<string> Names => All.Keys;

    /// <exception cref="KeyNotFoundException">The name is not one of <see cref="Names"/>.</exception>
    public static ReactionTable TableOf(string name) => All[name].Table;

    internal static IPolicy? Create(EngineSettings settings) =>
        All.TryGetValue(settings.Policy, out var strategy)
            ? new ReactivePolicy(strategy.Updates, strategy.Table.With(settings.Reactions), settings)
            : null;
}
