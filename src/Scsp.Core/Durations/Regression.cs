namespace Scsp.Core.Durations;

/// <summary>
/// A linear model with random effects and Student's t errors. An effect with little data behind it stays near zero, so a
/// prediction falls back smoothly on broader ones, and a wild value counts for almost nothing.
/// </summary>
internal sealed class Regression
{
    public const int Folds = 5;

    private const int Rounds = 6;
    private const double DegreesOfFreedom = 6;
    private const double LeastNoise = 0.05;

    /// <summary>How many effects' worth of evidence it takes to move a family's variance halfway from where it stands.</summary>
    private const double Inertia = 4;

    private readonly Dictionary<ulong, int> _columns;
    private readonly double[] _effects;
    private readonly double _centre;

    private Regression(Dictionary<ulong, int> columns, double[] effects, double centre) => (_columns, _effects, _centre) = (columns, effects, centre);

    /// <param name="folds">Each row's fold, below <see cref="Folds"/>.</param>
    /// <returns>The model, and for each row what a model that never saw its fold predicts.</returns>
    public static (Regression Model, double[] HeldOut) Fit(IEnumerable<List<Feature>> rows, double[] values, int[] folds)
    {
        var (design, centre) = (new Design(rows), Statistics.Quantile(values, 0.5));
        var targets = Array.ConvertAll(values, value => value - centre);
        var (effects, weights, penalties) = Tune(design, targets);
        var heldOut = new double[targets.Length];
        for (var fold = 0; fold < Folds; fold++)
        {
            var blind = new double[effects.Length];
            design.Solve(targets, [.. weights.Select((weight, row) => folds[row] == fold ? 0 : weight)], penalties, blind);
            for (var row = 0; row < targets.Length; row++)
            {
                heldOut[row] = folds[row] == fold ? centre + design.Predict(row, blind) : heldOut[row];
            }
        }

        return (new Regression(design.Columns, effects, centre), heldOut);
    }

    public double Predict(List<Feature> features) =>
        _centre + features.Sum(feature => _columns.TryGetValue(feature.Id, out var column) ? _effects[column] * feature.Value : 0);

    // Empirical Bayes by simulation: the variances are right when data drawn from them, and fitted in the same way, gives
    // effects and residuals of the same size as the real data does.
    private static (double[] Effects, double[] Weights, double[] Penalties) Tune(Design design, double[] targets)
    {
        var (families, random) = (design.Families, new SeededRandom(1));
        var noise = Math.Pow(Math.Max(LeastNoise, 1.2 * Statistics.Quantile(targets.Select(Math.Abs), 0.5)), 2);
        var variances = Array.ConvertAll(Enum.GetValues<Family>(), family => family == Family.Common ? 0.25 : noise / 8);
        var (effectDraws, noiseDraws) = (families.ConvertAll(_ => Sign()), Array.ConvertAll(targets, _ => Sign()));
        var (effects, mockEffects, residuals) = (new double[families.Count], new double[families.Count], targets);
        for (var round = 0; ; round++)
        {
            var weights = Array.ConvertAll(residuals, residual => (DegreesOfFreedom + 1) / (DegreesOfFreedom + (residual * residual / noise)));
            double[] penalties = [.. families.Select(family => noise / variances[(int)family])];
            residuals = Residuals(targets, effects);
            if (round == Rounds)
            {
                return (effects, weights, penalties);
            }

            double[] drawn = [.. families.Select((family, column) => effectDraws[column] * Math.Sqrt(variances[(int)family]))];
            var mockResiduals = Residuals([.. noiseDraws.Select((draw, row) => design.Predict(row, drawn) + (draw * Math.Sqrt(noise / weights[row])))], mockEffects);
            var (real, mock) = (SquaresByFamily(effects), SquaresByFamily(mockEffects));
            foreach (var family in Enumerable.Range(1, variances.Length - 1))
            {
                variances[family] *= Ratio(real[family], mock[family], variances[family]);
            }

            noise = Math.Max(LeastNoise * LeastNoise, noise * Ratio(Squares(residuals), Squares(mockResiduals), noise));

            double Squares(double[] errors) => errors.Select((error, row) => weights[row] * error * error).Sum();

            double[] Residuals(double[] of, double[] fitted)
            {
                design.Solve(of, weights, penalties, fitted);
                return [.. of.Select((target, row) => target - design.Predict(row, fitted))];
            }
        }

        double Sign() => (2 * random.Next(2)) - 1;

        static double Ratio(double real, double mock, double variance) => (real + (Inertia * variance)) / (mock + (Inertia * variance));

        double[] SquaresByFamily(double[] fitted)
        {
            var sums = new double[variances.Length];
            for (var column = 0; column < fitted.Length; column++)
            {
                sums[(int)families[column]] += fitted[column] * fitted[column];
            }

            return sums;
        }
    }
}
