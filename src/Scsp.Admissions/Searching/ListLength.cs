using Scsp.Admissions.Model;
using Scsp.Core.Optimisation.Uncertainty;

namespace Scsp.Admissions.Searching;

/// <summary>
/// The length of a list: fixed turnover, and surgery that is taken to be lognormal with the mean and variance of its cases'
/// sum (Fenton and Wilkinson). Its parts are whole numbers, so that taking a case off exactly undoes putting it on.
/// </summary>
internal readonly record struct ListLength(int Surgery, int Turnover, long Variance)
{
    private const double UnitsPerSquareMinute = 1024;

    public int Expected => Surgery + Turnover;

    private double SigmaSquared => Math.Log(1 + (Variance / UnitsPerSquareMinute / Surgery / Surgery));

    public static ListLength Of(ListedPatient patient)
    {
        var variance = Math.Pow(patient.Duration, 2) * (Math.Exp(patient.Spread * patient.Spread) - 1);
        return new(patient.Duration, patient.Turnover, (long)Math.Ceiling(variance * UnitsPerSquareMinute));
    }

    /// <param name="sign">1 to add a case, or -1 to take it off.</param>
    public ListLength With(in ListLength other, int sign = 1) =>
        new(Surgery + (sign * other.Surgery), Turnover + (sign * other.Turnover), Variance + (sign * other.Variance));

    /// <summary>The minutes that a session must have for it, which are never fewer than it is expected to take.</summary>
    /// <param name="z">The standard normal value that is exceeded with the chance of overrun that is allowed.</param>
    public int Needed(double z) => Variance == 0 ? Expected : Math.Max(Expected, Turnover + SurgeryAt(z));

    public double ChanceOver(int minutes)
    {
        if (Variance == 0 || minutes <= Turnover)
        {
            return Expected > minutes ? 1 : 0;
        }

        var square = SigmaSquared;
        return Normal.Tail((Math.Log((minutes - Turnover) / (double)Surgery) + (square / 2)) / Math.Sqrt(square));
    }

    private int SurgeryAt(double z)
    {
        var square = SigmaSquared;
        return (int)Math.Ceiling(Surgery * Math.Exp((z * Math.Sqrt(square)) - (square / 2)));
    }
}
