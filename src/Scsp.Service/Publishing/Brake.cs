using Scsp.Core.Decisions;
using Scsp.Core.Disruptions;
using Scsp.Core.Model;
using Scsp.Core.Reactions;
using Scsp.Storage.Decisions;

namespace Scsp.Service.Publishing;

/// <summary>
/// Stops a revision that looks like an accident. What cannot wait, emergencies and forced moves, goes through regardless.
/// </summary>
internal sealed class Brake(BrakeSettings settings)
{
    /// <summary>Every disruption gets its mildest reaction, so only what must move does.</summary>
    private static readonly EngineSettings Least = new()
    {
        Policy = "UC",
        ProtectDeadlines = true,
        Reactions = ReactionTable.Choices.ToDictionary(
            row => Disruption.CodeOf(row.Key),
            row => new Dictionary<string, double> { [row.Value[0].ToString()] = 1 }
        ),
    };

    /// <summary>The same situation, to be decided with only the moves that it forces.</summary>
    public static DecisionInputs OnlyForced(DecisionInputs inputs) =>
        inputs with
        {
            Settings = Least with { SlipMinutes = Policies.SlipMinutesOf(inputs.Settings) },
            Memory = inputs.Memory with { Standing = null },
            Force = true,
        };

    /// <summary>What the Task for an administrator says; null if nothing is held.</summary>
    public static string? Notice(string? hold) =>
        hold is null ? null : $"{hold}. An administrator can let it through with: scsp release";

    /// <summary>Why a decision must be held, or null.</summary>
    public string? Objection(DecisionInputs inputs, Decision decision)
    {
        var day = inputs.Snapshot.Published.Bookings.Count;
        var allowed = Math.Max(settings.FreeMoves, settings.Share * day);
        var moved = decision
            .Changes.Where(change => !change.After.IsAt(change.Before))
            .Select(change => change.Before)
            .OfType<Booking>()
            .ToList();
        if (moved.Count <= allowed)
        {
            return null;
        }

        var forced = OnlyForced(inputs).Decide().Plan;
        var unforced = moved.Count(before => before.IsAt(forced.Of(before.Case)));
        return unforced > allowed
            ? $"A revision would move {unforced} of the day's {day} bookings that could stay where they are"
            : null;
    }
}
