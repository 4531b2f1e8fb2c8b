using MathNet.Numerics.Statistics;
using Scsp.Core;
using Scsp.History.Logs;

namespace Scsp.History.Calibration;

/// <summary>A hospital's ordinary day, as its log shows it. Each figure is null if the log cannot show it.</summary>
/// <remarks>Where the log states its sessions, the hours are theirs instead.</remarks>
/// <param name="Turnover">The median minutes between one case's end and the next one's start in a theatre.</param>
/// <param name="Opens">
/// The minute of the day by which a tenth of lists have begun their first setup, to the quarter hour below.
/// </param>
/// <param name="Closes">The minute by which three quarters of lists have cleaned up, to the half hour above.</param>
internal sealed record UsualDay(int? Turnover, int? Opens, int? Closes)
{
    /// <summary>A longer gap is an idle theatre.</summary>
    public const int LongestTurnover = 120;

    private const int UsualTurnover = 30;
    private const int LastMinute = (24 * 60) - 1;

    public int Setup => (Turnover ?? UsualTurnover) / 2;

    public int Cleanup => (Turnover ?? UsualTurnover) - Setup;

    /// <summary>The hours given, or else these, or else the service's default.</summary>
    /// <exception cref="ScspException">Theatres would close before they open.</exception>
    public (TimeOnly Opens, TimeOnly Closes) Hours(int? opens, int? closes)
    {
        var from = TimeOnly.MinValue.AddMinutes(opens ?? Opens ?? 8 * 60);
        var to = TimeOnly.MinValue.AddMinutes(closes ?? Closes ?? 18 * 60);
        return from < to
            ? (from, to)
            : throw new ScspException($"Theatres would open at {from:HH:mm} and close at {to:HH:mm}. Give --opens and --closes.");
    }

    public static UsualDay Of(IEnumerable<LoggedCase> cases)
    {
        var lists = cases
            .Where(@case => @case is { Start: not null, Theatre.Length: > 0 })
            .OrderBy(@case => @case.Start)
            .GroupBy(@case => (@case.Site, @case.Theatre, @case.Date))
            .Select(list => list.ToList())
            .ToList();
        var gaps = lists
            .SelectMany(list => list.Zip(list.Skip(1), (one, next) => (next.Start - one.End)!.Value.TotalMinutes))
            .Where(gap => gap is >= 0 and <= LongestTurnover)
            .ToList();
        var usualDay = new UsualDay(gaps.Count == 0 ? null : (int)Math.Round(gaps.Median()), null, null);
        var electives = lists.Select(list => list.FindAll(@case => !@case.IsNonElective)).Where(list => list.Count > 0).ToList();
        if (electives.Count == 0)
        {
            return usualDay;
        }

        var statedSessions = electives
            .SelectMany(list => list)
            .Select(@case => @case.Session)
            .OfType<LoggedSession>()
            .Distinct()
            .ToList();
        if (statedSessions.Count * 2 > electives.Count)
        {
            return usualDay.Around(statedSessions);
        }

        var opens = electives.Select(list => list[0].Start!.Value.TimeOfDay.TotalMinutes - usualDay.Setup).Quantile(0.1);
        var closes = electives
            .Select(list => (list.Max(@case => @case.End) - list[0].Start!.Value.Date)!.Value.TotalMinutes + usualDay.Cleanup)
            .Quantile(0.75);
        var first = Math.Clamp((int)opens / 15 * 15, 0, LastMinute - 60);
        return usualDay with { Opens = first, Closes = Math.Clamp((int)Math.Ceiling(closes / 30) * 30, first + 30, LastMinute) };
    }

    /// <summary>Sessions are time for patients, so the first setup and the last clean-up lie outside them.</summary>
    private UsualDay Around(List<LoggedSession> sessions)
    {
        var days = sessions.GroupBy(session => (session.Site, session.Theatre, session.Start.Date)).ToList();
        var start = days.Select(day => (day.Min(session => session.Start) - day.Key.Date).TotalMinutes).Median();
        var end = days.Select(day => (day.Max(session => session.End) - day.Key.Date).TotalMinutes).Median();
        return this with
        {
            Opens = Math.Clamp((int)start - Setup, 0, LastMinute - 1),
            Closes = Math.Min(LastMinute, (int)end + Cleanup),
        };
    }
}
