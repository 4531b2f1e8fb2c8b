namespace Scsp.Core.Durations;

internal static class Statistics
{
    public static double Quantile(IEnumerable<double> values, double share)
    {
        var sorted = values.ToArray();
        Array.Sort(sorted);
        var place = share * (sorted.Length - 1);
        return double.Lerp(sorted[(int)place], sorted[(int)Math.Ceiling(place)], place % 1);
    }

    /// <summary>Whether the mean is above zero by more than two standard errors.</summary>
    public static bool IsClearlyPositive(IReadOnlyCollection<double> values)
    {
        var mean = values.Average();
        return mean > 2 * Math.Sqrt(values.Sum(value => (value - mean) * (value - mean)) / (values.Count - 1) / values.Count);
    }
}
