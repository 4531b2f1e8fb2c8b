using Scsp.Admissions.Model;

namespace Scsp.Admissions.Checking;

/// <summary>The checker's own working of a list's chance of overrun, by the lognormal with its first two moments.</summary>
internal static class OverrunEstimate
{
    public static double Of(IReadOnlyList<ListedPatient> list, int minutes)
    {
        double room = minutes - list.Sum(patient => patient.Turnover);
        double mean = list.Sum(patient => patient.Duration);
        var variance = list.Sum(each => double.ExpM1(each.Spread * each.Spread) * each.Duration * each.Duration);
        if (variance == 0 || room <= 0)
        {
            return mean > room ? 1 : 0;
        }

        var median = mean * mean / Math.Sqrt((mean * mean) + variance);
        var sigma = Math.Sqrt(2 * Math.Log(mean / median));
        return UpperTail(Math.Log(room / median) / sigma);
    }

    // Abramowitz and Stegun, 26.2.17.
    private static double UpperTail(double z)
    {
        var t = 1 / (1 + (0.2316419 * Math.Abs(z)));
        double[] coefficients = [1.330274429, -1.821255978, 1.781477937, -0.356563782, 0.319381530];
        var series = coefficients.Aggregate(0.0, (sum, coefficient) => (sum + coefficient) * t);
        var tail = series * Math.Exp(-z * z / 2) / Math.Sqrt(2 * Math.PI);
        return z >= 0 ? tail : 1 - tail;
    }
}
