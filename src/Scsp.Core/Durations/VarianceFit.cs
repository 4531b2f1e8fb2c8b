namespace Scsp.Core.Durations;

/// <summary>
/// Finds how much each family's effects vary, how noisy cases are, and how little to believe each one. It is empirical Bayes by
/// simulation: variances are right when mock data drawn from them, and fitted alike, gives effects and residuals
/// of the real size.
/// </summary>
internal sealed class VarianceFit
{
    private const double DegreesOfFreedom = 6;
    private const double LeastNoise = 0.05 * 0.05;
    private const double CommonVariance = 0.25;

    /// <summary>How many effects' worth of evidence it takes to move a variance halfway from where it stands.</summary>
    private const double Inertia = 4;

    private readonly FeatureMatrix _matrix;
    private readonly double[] _targets;
    private readonly double[] _variances;
    private double _noise;
    private double[] _weights = [];
    private double[] _penalties = [];

    /// <param name="targets">With their median at zero.</param>
    public VarianceFit(FeatureMatrix matrix, double[] targets)
    {
        _matrix = matrix;
        _targets = targets;
        Effects = new double[matrix.Families.Count];
        _noise = Math.Max(LeastNoise, Math.Pow(1.2 * Statistics.Quantile(targets.Select(Math.Abs), 0.5), 2));
        _variances = Array.ConvertAll(Enum.GetValues<Family>(), family => family == Family.Common ? CommonVariance : _noise / 8);

        // The more cases there are, the less variances matter, and the less chance there is in one mock.
        var mocks = Enumerable.Range(0, Math.Clamp(6000 / targets.Length, 1, 6)).Select(_ => new double[Effects.Length]).ToList();
        var residuals = Refit(targets);
        for (var round = Math.Clamp(40_000 / targets.Length, 4, 8); round > 0; round--)
        {
            var real = SquaresByFamily(Effects);
            var noise = WeightedSquares(residuals);
            var mockNoise = mocks.Select((effects, seed) => WeightedSquares(Fit(MockTargets(seed), effects))).Average();
            var mock = mocks.ConvertAll(SquaresByFamily);
            foreach (var family in Enumerable.Range(1, _variances.Length - 1))
            {
                _variances[family] *= Ratio(real[family], mock.Average(squares => squares[family]), _variances[family]);
            }

            _noise = Math.Max(LeastNoise, _noise * Ratio(noise, mockNoise, _noise));
            residuals = Refit(residuals);
        }
    }

    public double[] Effects { get; }

    // A large log can be solved less exactly, and must be.
    private double Tolerance => _noise * Math.Max(0.01, Math.Pow(_targets.Length / 3000.0, 2));

    /// <summary>The effects, had some rows not been there.</summary>
    public double[] EffectsWithout(Func<int, bool> isLeftOut)
    {
        var effects = new double[Effects.Length];
        _matrix.Solve(
            _targets,
            [.. _weights.Select((weight, row) => isLeftOut(row) ? 0 : weight)],
            _penalties,
            effects,
            Tolerance
        );
        return effects;
    }

    private static double Ratio(double real, double mock, double variance) =>
        (real + (Inertia * variance)) / (mock + (Inertia * variance));

    private double[] Refit(double[] residuals)
    {
        _weights = Array.ConvertAll(residuals, residual =>
            (DegreesOfFreedom + 1) / (DegreesOfFreedom + (residual * residual / _noise))
        );
        _penalties = [.. _matrix.Families.Select(family => _noise / _variances[(int)family])];
        return Fit(_targets, Effects);
    }

    /// <returns>The residuals.</returns>
    private double[] Fit(double[] targets, double[] effects)
    {
        _matrix.Solve(targets, _weights, _penalties, effects, Tolerance);
        return [.. targets.Select((target, row) => target - _matrix.Predict(row, effects))];
    }

    // A seed gives the same signs in every round. Common effects are hardly shrunk, so their size does not matter.
    private double[] MockTargets(int seed)
    {
        var random = new SeededRandom(seed);
        double Draw(double variance) => ((2 * random.Next(2)) - 1) * Math.Sqrt(variance);
        double[] effects = [.. _matrix.Families.Select(family => Draw(family == Family.Common ? 0 : _variances[(int)family]))];
        return [.. _weights.Select((weight, row) => _matrix.Predict(row, effects) + Draw(_noise / weight))];
    }

    private double WeightedSquares(double[] residuals) =>
        residuals.Select((residual, row) => _weights[row] * residual * residual).Sum();

    private double[] SquaresByFamily(double[] effects)
    {
        var sums = new double[_variances.Length];
        for (var column = 0; column < effects.Length; column++)
        {
            sums[(int)_matrix.Families[column]] += effects[column] * effects[column];
        }

        return sums;
    }
}
