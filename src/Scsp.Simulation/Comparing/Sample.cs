using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace Scsp.Simulation.Comparing;

/// <summary>One measure of one policy, over seeds.</summary>
internal sealed class Sample(IReadOnlyList<double> values)
{
    // Means of equal values can differ in their last bits.
    private const double Tolerance = 1e-9;

    private readonly int _count = values.Count;
    private readonly double _varianceOfMean = values.Variance() / values.Count;

    public double Mean { get; } = values.Mean();

    /// <summary>Half the width of the mean's 95% confidence interval; null for a single value.</summary>
    public double? Margin => _count < 2 ? null : StudentT.InvCDF(0, 1, _count - 1, 0.975) * Math.Sqrt(_varianceOfMean);

    /// <summary>The two-sided p-value of Welch's two-sample t-test; null if either has a single value.</summary>
    public double? PValueAgainst(Sample other)
    {
        if (_count < 2 || other._count < 2)
        {
            return null;
        }

        var difference = Math.Abs(Mean - other.Mean);
        var variance = _varianceOfMean + other._varianceOfMean;
        if (difference < Tolerance || Math.Sqrt(variance) < Tolerance)
        {
            return difference < Tolerance ? 1 : 0;
        }

        var freedom =
            variance
            * variance
            / (
                (_varianceOfMean * _varianceOfMean / (_count - 1))
                + (other._varianceOfMean * other._varianceOfMean / (other._count - 1))
            );
        return 2 * StudentT.CDF(0, 1, freedom, -difference / Math.Sqrt(variance));
    }
}
