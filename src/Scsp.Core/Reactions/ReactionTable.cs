using Scsp.Core.Disruptions;
using static Scsp.Core.Disruptions.DisruptionKind;
using static Scsp.Core.Reactions.Reaction;

namespace Scsp.Core.Reactions;

/// <summary>For each disruption, how likely each of its reactions is: one column of the paper's Table 2.</summary>
internal sealed class ReactionTable
{
    private readonly Dictionary<DisruptionKind, double[]> _weights;

    /// <param name="rows">Weights for D1 to D7, each in the order of its <see cref="Choices"/>.</param>
    internal ReactionTable(params double[][] rows)
        : this(Choices.Keys.Zip(rows).ToDictionary()) { }

    private ReactionTable(Dictionary<DisruptionKind, double[]> weights) => _weights = weights;

    /// <summary>The reactions that each disruption has, mildest first. Doing nothing is no answer to D2 or D4.</summary>
    public static IReadOnlyDictionary<DisruptionKind, IReadOnlyList<Reaction>> Choices { get; } =
        new SortedDictionary<DisruptionKind, IReadOnlyList<Reaction>>
        {
            [NonElectiveArrival] = [R0, R1, R2],
            [Breakdown] = [R1, R2],
            [Underrun] = [R0, R1a, R1b, R2],
            [Overrun] = [R1a, R1b, R2],
            [Cancellation] = [R0, R1, R2],
            [ExpectedUndertime] = [R0, R1, R2],
            [ExpectedOvertime] = [R0, R1a, R1b, R2],
        };

    /// <summary>The probability of each of a disruption's reactions.</summary>
    public IReadOnlyDictionary<Reaction, double> Of(DisruptionKind kind) =>
        Choices[kind].Zip(_weights[kind], (reaction, weight) => (reaction, weight / _weights[kind].Sum())).ToDictionary();

    /// <summary>
    /// The table with some rows replaced, as <c>Scheduling:Reactions</c> gives them: { "D3": { "R1a": 3, "R2": 1 } }.
    /// </summary>
    /// <exception cref="ScspException">A code or weight is wrong.</exception>
    public ReactionTable With(IReadOnlyDictionary<string, Dictionary<string, double>> rows)
    {
        var weights = new Dictionary<DisruptionKind, double[]>(_weights);
        foreach (var (code, row) in rows)
        {
            var (kind, choices) = Choices.FirstOrDefault(entry => Same(Disruption.CodeOf(entry.Key), code));
            if (choices is null)
            {
                throw new ScspException($"Scheduling:Reactions:{code} is not a disruption. Use D1 to D7.");
            }

            if (row.Keys.FirstOrDefault(name => !choices.Any(reaction => Same(reaction.ToString(), name))) is { } unknown)
            {
                throw new ScspException(
                    $"Scheduling:Reactions:{code}:{unknown} is not a reaction to {code}. Use {string.Join(", ", choices)}."
                );
            }

            if (row.Values.Any(weight => !double.IsFinite(weight) || weight < 0) || row.Values.Sum() <= 0)
            {
                throw new ScspException(
                    $"Scheduling:Reactions:{code} needs weights of zero or more, with at least one above zero."
                );
            }

            weights[kind] =
            [
                .. choices.Select(reaction => row.FirstOrDefault(entry => Same(reaction.ToString(), entry.Key)).Value),
            ];
        }

        return new ReactionTable(weights);
    }

    internal Reaction Draw(DisruptionKind kind, SeededRandom random)
    {
        var weights = _weights[kind];
        var rest = random.NextDouble() * weights.Sum();
        var index = Array.FindIndex(weights, weight => (rest -= weight) < 0);
        return Choices[kind][index >= 0 ? index : Array.FindLastIndex(weights, weight => weight > 0)];
    }

    private static bool Same(string one, string other) => one.Equals(other, StringComparison.OrdinalIgnoreCase);
}
