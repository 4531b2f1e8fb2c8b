using MathNet.Numerics.Statistics;
using Scsp.History.Logs;

namespace Scsp.History.Calibration;

/// <summary>A hospital's ordinary day, as its log shows it. Each figure is null if the log cannot show it.</summary>
/// <param name="Turnover">The median minutes between one case's end and the next one's start in a theatre.</param>
/// <param name="Opens">The minute of the day by which a tenth of lists have begun their first setup, to the quarter hour below.</param>
/// <param name="Closes">The minute by which three quarters of lists have cleaned up, to the half hour above.</param>
internal sealed record Routine(int? Turnover, int? Opens, int? Closes)
{
    /// <summary>A longer gap is an idle theatre.</summary>
    private const int LongestTurnover = 120;
    private const int UsualTurnover = 30;
    private const int LastMinute = (24 * 60) - 1;

    public int Setup => (Turnover ?? UsualTurnover) / 2;

    public int Cleanup => (Turnover ?? UsualTurnover) - Setup;

    public static Routine Of(IEnumerable<LoggedCase> cases)
    {
        var lists = cases
            .Where(@case => @case is { Start: not null, Theatre.Length: > 0 })
            .OrderBy(@case => @case.Start)
            .GroupBy(@case => (@case.Theatre, @case.Date))
            .Select(list => list.ToList())
            .ToList();
        var gaps = lists
            .SelectMany(list => list.Zip(list.Skip(1), (one, next) => (next.Start - one.End)!.Value.TotalMinutes))
            .Where(gap => gap is >= 0 and <= LongestTurnover)
            .ToList();
        var routine = new Routine(gaps.Count == 0 ? null : (int)Math.Round(gaps.Median()), null, null);
        var electives = lists.Select(list => list.FindAll(@case => !@case.IsNonElective)).Where(list => list.Count > 0).ToList();
        if (electives.Count == 0)
        {
            return routine;
        }

        var opens = electives.Select(list => list[0].Start!.Value.TimeOfDay.TotalMinutes - routine.Setup).Quantile(0.1);
        var closes = electives
            .Select(list => (list.Max(@case => @case.End) - list[0].Start!.Value.Date)!.Value.TotalMinutes + routine.Cleanup)
            .Quantile(0.75);
        var first = Math.Clamp((int)opens / 15 * 15, 0, LastMinute - 60);
        return routine with { Opens = first, Closes = Math.Clamp((int)Math.Ceiling(closes / 30) * 30, first + 30, LastMinute) };
    }
}
