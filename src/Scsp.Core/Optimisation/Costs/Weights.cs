using static Scsp.Core.Optimisation.Costs.CostTerm;

namespace Scsp.Core.Optimisation.Costs;

/// <summary>What one unit of each term costs.</summary>
internal sealed class Weights
{
    public const double Most = 1_000_000;

    public static readonly CostTerm[] Terms = Enum.GetValues<CostTerm>();

    private readonly double[] _values;

    private Weights(double[] values) => _values = values;

    public static Weights Balanced { get; } =
        new Weights(new double[Terms.Length]).With(
            (MissedDeadline, 2000),
            (Lateness, 2),
            (DeadlineMargin, 0.3),
            (Unplaced, 1500),
            (Overtime, 1),
            (Headroom, 0.4),
            (EmergencyWait, 0.03),
            (DaytimeWait, 0.35),
            (Reassignment, 32),
            (Retiming, 0.5),
            (Shift, 0.005),
            (Edit, 1.5),
            (ElectiveWait, 0.003),
            (ListOrder, 20),
            (AnaesthetistChange, 3),
            (ReservedTime, 0.11),
            (AddOnTime, 0.075),
            (AddOnPriority, 2),
            (SessionTime, 0.25),
            (OutOfSession, 30),
            (RepeatedEdit, 0.4),
            (Reversal, 10),
            (ElectiveDelay, 0.25),
            (EarlyCall, 0.03),
            (BreakIn, 1000),
            (Restaffing, 12)
        );

    /// <summary>
    /// A wait costs just less than overtime, so a case waits only if each minute is sure to save one of overtime.
    /// </summary>
    public static Weights FastAccess { get; } =
        Balanced.With(
            (DeadlineMargin, 0.2),
            (EmergencyWait, 0.995),
            (DaytimeWait, 3),
            (Reassignment, 22),
            (ReservedTime, 0.01)
        );

    public double this[CostTerm term] => _values[(int)term];

    public Weights With(params ReadOnlySpan<(CostTerm Term, double Weight)> changes)
    {
        double[] values = [.. _values];
        foreach (var (term, weight) in changes)
        {
            values[(int)term] = weight;
        }

        return new(values);
    }

    /// <summary>With the weights of <c>Scheduling:Weights</c> in place of these.</summary>
    /// <exception cref="ScspException">A name or a weight is wrong.</exception>
    public Weights With(IReadOnlyDictionary<string, double> named) =>
        With([.. named.Select(entry => Parse(entry.Key, entry.Value))]);

    private static (CostTerm, double) Parse(string name, double weight)
    {
        var index = Array.FindIndex(Terms, term => term.ToString().Equals(name, StringComparison.OrdinalIgnoreCase));
        if (index < 0)
        {
            throw new ScspException($"Scheduling:Weights:{name} is not a weight. Use one of {string.Join(", ", Terms)}.");
        }

        return weight is >= 0 and <= Most
            ? (Terms[index], weight)
            : throw new ScspException($"Scheduling:Weights:{name} is {weight}, and must be from 0 to {Most}.");
    }
}
