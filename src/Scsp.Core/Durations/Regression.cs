namespace Scsp.Core.Durations;

/// <summary>
/// A linear model with random effects and Student's t errors. An effect with little data behind it stays near zero, so a
/// prediction falls back smoothly on broader ones, and a wild value counts for almost nothing.
/// </summary>
internal sealed class Regression
{
    public const int Folds = 5;

    private readonly Dictionary<ulong, int> _columns;
    private readonly double[] _effects;
    private readonly double _centre;

    private Regression(Dictionary<ulong, int> columns, double[] effects, double centre) =>
        (_columns, _effects, _centre) = (columns, effects, centre);

    /// <param name="folds">Each row's fold, below <see cref="Folds"/>.</param>
    /// <returns>The model, and for each row what a model that never saw its fold predicts.</returns>
    public static (Regression Model, double[] HeldOut) Fit(IEnumerable<List<CaseFeature>> rows, double[] values, int[] folds)
    {
        var matrix = new FeatureMatrix(rows);
        var centre = Statistics.Quantile(values, 0.5);
        var targets = Array.ConvertAll(values, value => value - centre);
        var fit = new VarianceFit(matrix, targets);
        var heldOut = new double[targets.Length];
        for (var fold = 0; fold < Folds; fold++)
        {
            var blind = fit.EffectsWithout(row => folds[row] == fold);
            for (var row = 0; row < targets.Length; row++)
            {
                heldOut[row] = folds[row] == fold ? centre + matrix.Predict(row, blind) : heldOut[row];
            }
        }

        return (new Regression(matrix.Columns, fit.Effects, centre), heldOut);
    }

    public double Predict(List<CaseFeature> features) =>
        _centre
        + features.Sum(feature => _columns.TryGetValue(feature.Id, out var column) ? _effects[column] * feature.Value : 0);
}
