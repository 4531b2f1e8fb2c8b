using System.Runtime.InteropServices;

namespace Scsp.Core.Durations;

/// <summary>A sparse matrix with a row for each case and a column for each feature, and ridge regression on it.</summary>
internal sealed class FeatureMatrix
{
    private const int MaxIterations = 150;

    private readonly int[] _rowStarts;
    private readonly (int Column, float Value)[] _cells;

    public FeatureMatrix(IEnumerable<List<CaseFeature>> rows)
    {
        List<int> starts = [0];
        List<(int, float)> cells = [];
        foreach (var row in rows)
        {
            foreach (var feature in row.Where(feature => feature.Value != 0))
            {
                ref var column = ref CollectionsMarshal.GetValueRefOrAddDefault(Columns, feature.Id, out var isKnown);
                if (!isKnown)
                {
                    column = Families.Count;
                    Families.Add(feature.Family);
                }

                cells.Add((column, (float)feature.Value));
            }

            starts.Add(cells.Count);
        }

        _rowStarts = [.. starts];
        _cells = [.. cells];
    }

    /// <summary>Each feature's column, by its id.</summary>
    public Dictionary<ulong, int> Columns { get; } = [];

    /// <summary>Each column's family.</summary>
    public List<Family> Families { get; } = [];

    public double Predict(int row, double[] effects)
    {
        var sum = 0.0;
        foreach (var (column, value) in Row(row))
        {
            sum += effects[column] * value;
        }

        return sum;
    }

    /// <summary>
    /// Minimises weighted squared error plus each effect's square times its penalty, by preconditioned conjugate gradients.
    /// </summary>
    /// <param name="effects">A first guess, which becomes the answer.</param>
    /// <param name="enough">Roughly how far above its minimum the sum may be left.</param>
    public void Solve(double[] targets, double[] weights, double[] penalties, double[] effects, double enough)
    {
        var residual = new double[effects.Length];
        var diagonal = (double[])penalties.Clone();
        var direction = new double[effects.Length];
        var product = new double[effects.Length];
        for (var row = 0; row < targets.Length; row++)
        {
            var error = weights[row] * (targets[row] - Predict(row, effects));
            foreach (var (column, value) in Row(row))
            {
                residual[column] += error * value;
                diagonal[column] += weights[row] * value * value;
            }
        }

        var size = 0.0;
        for (var column = 0; column < effects.Length; column++)
        {
            residual[column] -= penalties[column] * effects[column];
            direction[column] = residual[column] / diagonal[column];
            size += residual[column] * direction[column];
        }

        for (var iteration = 0; iteration < MaxIterations && size > enough; iteration++)
        {
            var step = size / Multiply(direction, weights, penalties, product);
            var next = 0.0;
            for (var column = 0; column < effects.Length; column++)
            {
                effects[column] += step * direction[column];
                residual[column] -= step * product[column];
                next += residual[column] * residual[column] / diagonal[column];
            }

            for (var column = 0; column < effects.Length; column++)
            {
                direction[column] = (residual[column] / diagonal[column]) + (next / size * direction[column]);
            }

            size = next;
        }
    }

    /// <summary>
    /// Applies the matrix of the normal equations, and returns the curvature along <paramref name="direction"/>.
    /// </summary>
    private double Multiply(double[] direction, double[] weights, double[] penalties, double[] product)
    {
        var curvature = 0.0;
        for (var column = 0; column < product.Length; column++)
        {
            product[column] = penalties[column] * direction[column];
            curvature += product[column] * direction[column];
        }

        for (var row = 0; row < weights.Length; row++)
        {
            if (weights[row] > 0)
            {
                var along = Predict(row, direction);
                curvature += weights[row] * along * along;
                along *= weights[row];
                foreach (var (column, value) in Row(row))
                {
                    product[column] += along * value;
                }
            }
        }

        return curvature;
    }

    private ReadOnlySpan<(int Column, float Value)> Row(int row) => _cells.AsSpan(_rowStarts[row].._rowStarts[row + 1]);
}
