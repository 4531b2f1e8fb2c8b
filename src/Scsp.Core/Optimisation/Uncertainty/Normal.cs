namespace Scsp.Core.Optimisation.Uncertainty;

/// <summary>
/// The standard normal distribution, from a table. It is exact to far less than the minute to which results are rounded.
/// </summary>
internal static class Normal
{
    private const double Edge = 8;
    private const double Step = 1.0 / 64;

    // The chance of exceeding Edge, Edge - Step, and so on down to -Edge. Summing from the far tail keeps small chances exact.
    private static readonly double[] Tails = Integrate();

    /// <summary>The chance of exceeding <paramref name="z"/>.</summary>
    public static double Tail(double z)
    {
        var position = Math.Clamp((Edge - z) / Step, 0, Tails.Length - 1);
        var index = Math.Min((int)position, Tails.Length - 2);
        return Tails[index] + ((position - index) * (Tails[index + 1] - Tails[index]));
    }

    /// <summary>The value that is exceeded with a chance.</summary>
    public static double Exceeded(double chance)
    {
        var found = Tails.AsSpan().BinarySearch(chance);
        var index = Math.Clamp(found >= 0 ? found : ~found - 1, 0, Tails.Length - 2);
        var rise = Tails[index + 1] - Tails[index];
        return Edge - (Step * (index + (rise > 0 ? Math.Clamp((chance - Tails[index]) / rise, 0, 1) : 0)));
    }

    private static double[] Integrate()
    {
        var tails = new double[(int)(2 * Edge / Step) + 1];
        for (var index = 1; index < tails.Length; index++)
        {
            var z = Edge - ((index - 0.5) * Step);
            tails[index] = tails[index - 1] + (Step * Math.Exp(-z * z / 2) / Math.Sqrt(2 * Math.PI));
        }

        return tails;
    }
}
