using Scsp.Core;
using Scsp.History.Logs;

namespace Scsp.History.Calibration;

/// <summary>The sessions that a log's lists are measured against, from the best source that there is.</summary>
/// <param name="Basis">Where they came from, in a sentence.</param>
internal sealed record PlannedSessions(IReadOnlyList<LoggedSession> Sessions, string Basis)
{
    private const string Remedy = "For your real sessions, give --opens and --closes, or export their start and end.";

    /// <param name="opens">A minute of the day, like <paramref name="closes"/>. Either overrules the log.</param>
    /// <exception cref="ScspException">The hours are the wrong way round.</exception>
    public static PlannedSessions Of(TheatreLog log, int? opens, int? closes)
    {
        if (!log.Cases.Any(@case => @case is { Start: not null, Theatre.Length: > 0 }))
        {
            return new(
                [],
                "No case has a date, a start time and a theatre, so lists cannot be measured. --map names such columns."
            );
        }

        var cancelledLate = log.Cancellations.Where(each => each.WasOnTheDay).Select(each => each.Case);
        var cases = log.Cases.Concat(cancelledLate).Where(@case => @case is { Date: not null, Theatre.Length: > 0 }).ToList();
        var areHoursGiven = opens is not null || closes is not null;
        var stated = cases.Select(@case => @case.Session).OfType<LoggedSession>().Distinct().ToList();
        if (!areHoursGiven && stated.Count > 0)
        {
            return new(stated, "Sessions are as the log states them.");
        }

        var lists = cases.Where(@case => !@case.IsNonElective).GroupBy(@case => (@case.Site, @case.Theatre, @case.Date)).ToList();
        var booked = lists.Select(AsBooked).Where(sessions => sessions.Count > 0).ToList();
        if (!areHoursGiven && booked.Count > 0.9 * lists.Count)
        {
            const string Basis =
                "The log states no sessions, so each runs from a list's first booked start to its last " + "booked end.";
            return new([.. booked.SelectMany(sessions => sessions)], $"{Basis} {Remedy}");
        }

        var (from, to) = UsualDay.Of(log.Cases).Hours(opens, closes);
        var daily = lists
            .Select(list => list.Key)
            .Select(list => new LoggedSession(
                list.Site,
                list.Theatre,
                list.Date!.Value.ToDateTime(from),
                list.Date.Value.ToDateTime(to)
            ));
        var inferred = opens is null || closes is null ? $" These hours are inferred from the log. {Remedy}" : "";
        return new(
            [.. daily],
            $"A theatre has a session from {from:HH:mm} to {to:HH:mm} on each day with an elective.{inferred}"
        );
    }

    // A long break in the bookings parts a morning's list from an evening's.
    private static List<LoggedSession> AsBooked(IEnumerable<LoggedCase> list)
    {
        List<LoggedSession> sessions = [];
        var booked = list.Where(@case => @case.Traits.Booked is not null && @case.BookedStart is not null);
        foreach (var @case in booked.OrderBy(@case => @case.BookedStart))
        {
            var start = @case.BookedStart!.Value;
            var end = start.AddMinutes(@case.Traits.Booked!.Value);
            if (sessions.Count == 0 || start > sessions[^1].End.AddMinutes(UsualDay.LongestTurnover))
            {
                sessions.Add(new LoggedSession(@case.Site, @case.Theatre, start, end));
            }
            else if (end > sessions[^1].End)
            {
                sessions[^1] = sessions[^1] with { End = end };
            }
        }

        return sessions;
    }
}
