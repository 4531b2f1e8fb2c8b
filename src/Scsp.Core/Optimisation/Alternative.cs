using Scsp.Core.Decisions;
using Scsp.Core.Model;
using Scsp.Core.Optimisation.Costs;
using static Scsp.Core.Optimisation.Costs.CostTerm;

namespace Scsp.Core.Optimisation;

/// <summary>One way of answering a snapshot.</summary>
/// <param name="Name">"Recommended", "Fewest changes", "Emergencies sooner" or "Least overtime".</param>
/// <param name="Settings">An engine with these, forced to update, makes the same decision again.</param>
/// <param name="Cost">In the weights of the engine that was asked, so that alternatives can be compared.</param>
internal sealed record Alternative(string Name, EngineSettings Settings, Decision Decision, CostBreakdown Cost)
{
    private const int Most = 3;

    /// <summary>Two plans whose starts all lie closer than this are one plan to the people who carry it out.</summary>
    private const int NoticeableMinutes = 15;

    private static readonly (string Name, double Factor, CostTerm[] Terms)[] Leanings =
    [
        ("Fewest changes", 50, [Reassignment, Retiming, Shift, Edit, RepeatedEdit, Reversal]),
        ("Emergencies sooner", 100, [EmergencyWait]),
        ("Least overtime", 10, [Overtime]),
    ];

    internal static List<Alternative> Find(Engine engine, Snapshot snapshot, EngineMemory memory)
    {
        List<Alternative> found = [];
        Try("Recommended", engine);
        var weights = Policies.WeightsOf(engine.Settings);
        foreach (var (name, factor, terms) in Leanings.TakeWhile(_ => found.Count < Most))
        {
            // Deadlines and places stay first, whatever else is favoured.
            double Leaning(CostTerm term) => terms.Contains(term) || term is MissedDeadline or Lateness or Unplaced ? factor : 1;
            var leaning = Weights.Terms.ToDictionary(
                term => term.ToString(),
                term => Math.Min(Weights.Most, weights[term] * Leaning(term))
            );
            Try(name, new Engine(engine.Settings with { Policy = Policies.Balanced, Weights = leaning }));
        }

        return found;

        void Try(string name, Engine other)
        {
            var decision = other.Decide(snapshot, memory, force: true);
            if (!found.Exists(known => IsAlike(known.Decision.Plan, decision.Plan)))
            {
                found.Add(new(name, other.Settings, decision, engine.CostOf(snapshot, decision.Plan, memory)));
            }
        }
    }

    private static bool IsAlike(Plan one, Plan other) =>
        one.Bookings.Count == other.Bookings.Count
        && one.Bookings.All(booking =>
            other.Of(booking.Case) is { } twin
            && twin.Theatre == booking.Theatre
            && twin.Surgeon == booking.Surgeon
            && Math.Abs(twin.Start - booking.Start) < NoticeableMinutes
        );
}
