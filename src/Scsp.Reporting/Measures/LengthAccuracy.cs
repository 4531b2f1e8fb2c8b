using Scsp.Reporting.Facts;

namespace Scsp.Reporting.Measures;

/// <summary>Booked against actual length, in minutes, for the cases that have both.</summary>
/// <param name="RanLong">Those that took longer than booked by more than the tolerance.</param>
internal sealed record LengthAccuracy(
    int Cases,
    double MeanBooked,
    double MeanActual,
    double MeanError,
    int RanLong,
    int RanShort
)
{
    /// <summary>
    /// A booked length is wrong if it is off by more than both this and <see cref="ToleranceShare"/> of itself.
    /// </summary>
    public const int ToleranceMinutes = 15;
    public const double ToleranceShare = 0.2;

    public Proportion Wrong => new(RanLong + RanShort, Cases);

    /// <returns>Null if no case has a booked length.</returns>
    public static LengthAccuracy? Of(IEnumerable<CaseRecord> done)
    {
        var booked = done.Where(@case => @case.BookedMinutes is not null).ToList();
        if (booked.Count == 0)
        {
            return null;
        }

        return new LengthAccuracy(
            booked.Count,
            booked.Average(@case => @case.BookedMinutes!.Value),
            booked.Average(@case => @case.Minutes),
            booked.Average(@case => Math.Abs(Excess(@case))),
            booked.Count(@case => Excess(@case) > Tolerance(@case)),
            booked.Count(@case => -Excess(@case) > Tolerance(@case))
        );
    }

    private static int Excess(CaseRecord @case) => @case.Minutes - @case.BookedMinutes!.Value;

    private static double Tolerance(CaseRecord @case) => Math.Max(ToleranceMinutes, ToleranceShare * @case.BookedMinutes!.Value);
}
