using Scsp.Core.Durations;

namespace Scsp.Reporting.Measures;

/// <summary>So many out of so many.</summary>
internal sealed record Proportion(int Count, int Of)
{
    public double Share => (double)Count / Of;

    /// <returns>Null if there is nothing to count.</returns>
    public static Proportion? Among<T>(IReadOnlyCollection<T> all, Func<T, bool> counts) =>
        all.Count == 0 ? null : new(all.Count(counts), all.Count);
}

/// <summary>The spread of some lengths of time, in minutes.</summary>
internal sealed record MinutesSpread(int Count, double Mean, double Median, double Percentile90, double Longest)
{
    /// <returns>Null if there are none.</returns>
    public static MinutesSpread? Of(IReadOnlyCollection<double> minutes) =>
        minutes.Count == 0
            ? null
            : new(
                minutes.Count,
                minutes.Average(),
                Statistics.Quantile(minutes, 0.5),
                Statistics.Quantile(minutes, 0.9),
                minutes.Max()
            );
}

/// <summary>Late starts, early finishes or overruns.</summary>
/// <param name="Lists">Those that missed by more than the grace.</param>
/// <param name="Minutes">In all, including those within the grace.</param>
internal sealed record SessionMisses(Proportion Lists, double Minutes)
{
    /// <param name="minutes">By how much each list missed; zero or less if it did not.</param>
    /// <returns>Null if there are no lists.</returns>
    public static SessionMisses? Of(IReadOnlyCollection<double> minutes, int grace) =>
        Proportion.Among(minutes, each => each > grace) is { } lists ? new(lists, minutes.Sum(each => Math.Max(0, each))) : null;
}
