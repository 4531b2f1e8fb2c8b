using Scsp.Simulation.Comparing;

namespace Scsp.History.Replays;

internal enum SavingVerdict
{
    /// <summary>The interval includes zero, or one day gives no interval.</summary>
    NoneShown,
    Saves,
    Loses,
}

/// <summary>
/// How much less of something a policy had than the control, over all days. It is negative if the policy had more.
/// </summary>
/// <param name="Margin">Half the width of the 95% interval, from the differences day by day; null for a single day.</param>
internal sealed record Saving(double Total, double? Margin)
{
    /// <summary>Less than this is rounding.</summary>
    private const double Least = 1e-6;

    public double? Low => Total - Margin;

    public double? High => Total + Margin;

    public SavingVerdict Verdict =>
        this switch
        {
            { Low: > Least } => SavingVerdict.Saves,
            { High: < -Least } => SavingVerdict.Loses,
            _ => SavingVerdict.NoneShown,
        };

    public static Saving Of(ReplayRun policy, ReplayRun control, ReplayMeasure measure)
    {
        var daily = ByDay(policy, control, measure);
        return new Saving(daily.Sum(), new Sample(daily).Margin * daily.Count);
    }

    public static List<double> ByDay(ReplayRun policy, ReplayRun control, ReplayMeasure measure) =>
        [.. control.ByDay(measure).Zip(policy.ByDay(measure), (unchanged, changed) => unchanged - changed)];

    /// <summary>In words, for a measure in hours.</summary>
    public override string ToString()
    {
        if (Math.Abs(Total) < Least && !(Margin > Least))
        {
            return "no saving: the same as the control";
        }

        var difference = $"{Math.Abs(Total):N1} h {(Total > 0 ? "less" : "more")}";
        return Verdict switch
        {
            SavingVerdict.Saves => $"saves {Total:N1} h (95% interval {Low:N1} to {High:N1})",
            SavingVerdict.Loses => $"no saving: {difference} (95% interval {-High:N1} to {-Low:N1})",
            _ when Margin is null => $"no saving shown: {difference}, but one day gives no interval",
            _ => $"no saving shown: {difference}, give or take {Margin:N1}",
        };
    }
}
