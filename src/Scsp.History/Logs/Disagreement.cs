namespace Scsp.History.Logs;

/// <summary>How a column of lengths compares with the time between a start and an end, in the rows that have both.</summary>
/// <param name="Rows">Those in which the two differ by more than rounding.</param>
internal sealed record Disagreement(IReadOnlyList<int> Rows, int Compared, double MeanStated, double MeanBetween)
{
    private const double RoundingMinutes = 3;

    /// <summary>So many differ that the two must measure different things, and are not just mistyped here and there.</summary>
    public bool IsSystematic => Rows.Count * 5 > Compared;

    /// <returns>Null if they agree.</returns>
    public static Disagreement? Find(IEnumerable<int> rows, Func<int, double?> stated, Func<int, double?> between)
    {
        var pairs = rows.Select(row => (Row: row, Stated: stated(row), Between: between(row)))
            .Where(pair => pair is { Stated: > 0, Between: > 0 })
            .ToList();
        var differing = pairs.FindAll(pair => Math.Abs(pair.Stated!.Value - pair.Between!.Value) > RoundingMinutes);
        return differing.Count == 0
            ? null
            : new Disagreement(
                differing.ConvertAll(pair => pair.Row),
                pairs.Count,
                differing.Average(pair => pair.Stated!.Value),
                differing.Average(pair => pair.Between!.Value)
            );
    }
}
