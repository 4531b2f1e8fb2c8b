namespace Scsp.Core.Durations;

/// <summary>A past case as a predictor learns from it.</summary>
/// <param name="Novelty">As it would be to a model that had not seen its fold.</param>
/// <param name="Base">The logarithm that the regression corrects.</param>
internal sealed record Example(Profile Profile, int Minutes, int Fold, double Novelty, double Base = 0);

/// <summary>Two regressions, for a duration's logarithm and for its error, calibrated on cases that they had not seen.</summary>
internal sealed class Predictor
{
    /// <summary>With few cases, sigma stays near this. It counts for as much as <see cref="PriorCases"/> of them.</summary>
    private const double PriorSigma = 0.35;
    private const double PriorCases = 5;

    /// <summary>
    /// With this many cases, half of a bias that is seen on held-out ones is corrected. The rest may be chance.
    /// </summary>
    private const double CalibrationCases = 200;

    private readonly Regression _level;
    private readonly Regression _error;
    private readonly double _shift;
    private readonly double _sigmaScale;
    private readonly double _meanScale = 1;
    private readonly double _trust;

    public Predictor(IReadOnlyList<Example> examples, IEnumerable<List<CaseFeature>> features)
    {
        int[] folds = [.. examples.Select(example => example.Fold)];
        double[] targets = [.. examples.Select(example => Math.Log(example.Minutes) - example.Base)];
        (_level, var levels) = Regression.Fit(features, targets, folds);
        _trust = examples.Count / (examples.Count + PriorCases);
        var calibration = examples.Count / (examples.Count + CalibrationCases);
        _shift = calibration * Statistics.Quantile(targets.Zip(levels, (target, level) => target - level), 0.5);
        double[] logs = [.. examples.Select((example, row) => example.Base + levels[row] + _shift)];
        double[] errors = [.. examples.Select((example, row) => Math.Abs(Math.Log(example.Minutes) - logs[row]))];

        // The root of an absolute error is close to normal, which the error itself is not.
        var rows = examples.Select((example, row) => example.Profile.Uncertainty(logs[row], example.Novelty));
        (_error, var roots) = Regression.Fit(rows, Array.ConvertAll(errors, Math.Sqrt), folds);
        double[] scaled = [.. errors.Zip(roots, (error, root) => error / Square(root))];

        // Among a handful of cases, one charting error is the 80th percentile.
        _sigmaScale = Math.Min(Statistics.Quantile(scaled, 0.8), 3 * Statistics.Quantile(scaled, 0.5)) / DurationEstimate.Z80;

        // Real durations are not quite lognormal, so means are scaled to add up to what was taken, gross errors aside.
        var pairs = examples.Select((example, row) => (example.Minutes, Estimate: Of(logs[row], roots[row]))).ToList();
        var taken = pairs.Sum(pair => Math.Min(pair.Minutes, pair.Estimate.Median * Math.Exp(3 * pair.Estimate.Sigma)));
        _meanScale = double.Lerp(1, taken / pairs.Sum(pair => pair.Estimate.Mean), calibration);
        HeldOut = [.. logs.Zip(roots, Of)];
    }

    /// <summary>Each example's estimate, from models that had not seen it.</summary>
    public IReadOnlyList<DurationEstimate> HeldOut { get; }

    public DurationEstimate Estimate(Profile profile, List<CaseFeature> features, double novelty, double @base = 0)
    {
        var log = @base + _level.Predict(features) + _shift;
        return Of(log, _error.Predict(profile.Uncertainty(log, novelty)));
    }

    private static double Square(double root) => Math.Pow(Math.Max(root, 0.1), 2);

    private DurationEstimate Of(double log, double root)
    {
        var sigma = Math.Clamp(double.Lerp(PriorSigma, _sigmaScale * Square(root), _trust), 0.02, 1.2);
        var median = Math.Clamp(Math.Exp(log), 1, CaseTraits.LongestMinutes);
        return new DurationEstimate(
            median,
            Math.Clamp(_meanScale * median * Math.Exp(sigma * sigma / 2), 1, CaseTraits.LongestMinutes),
            sigma
        );
    }
}
