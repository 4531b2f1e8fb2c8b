using Scsp.Reporting.Facts;

namespace Scsp.Reporting.Measures;

/// <summary>A planned session, with the cases that were done in it.</summary>
/// <param name="Cases">In order of start.</param>
/// <param name="MinutesUsed">Time inside the session with a patient in the theatre. Overlapping cases count once.</param>
internal sealed record OperatingList(SessionRecord Session, IReadOnlyList<CaseRecord> Cases, double MinutesUsed)
{
    public ReportTags Tags { get; } =
        new(
            DateOnly.FromDateTime(Session.Start),
            Session.Site,
            Session.Theatre,
            Session.Specialty ?? Busiest(Cases, tags => tags.Specialty),
            Session.Surgeon ?? Busiest(Cases, tags => tags.Surgeon)
        );

    public double MinutesPlanned => (Session.End - Session.Start).TotalMinutes;

    /// <summary>Negative if it began early. Like the next two, this is only for a list that has cases.</summary>
    public double MinutesLateStarting => (Cases[0].Start!.Value - Session.Start).TotalMinutes;

    /// <summary>Negative if it finished early.</summary>
    public double MinutesOver => (Cases.Max(@case => @case.End!.Value) - Session.End).TotalMinutes;

    /// <summary>Against its own booked start, or else the session's.</summary>
    public double FirstCaseMinutesLate
    {
        get
        {
            var first = Cases[0];
            var wasBookedThatDay = first.BookedStart?.Date == first.Start!.Value.Date;
            return wasBookedThatDay ? (first.Start - first.BookedStart)!.Value.TotalMinutes : MinutesLateStarting;
        }
    }

    /// <summary>Gives each session its cases.</summary>
    public static List<OperatingList> Of(TheatreActivity activity)
    {
        var casesByTheatre = activity
            .Cases.Where(@case => @case is { Start: not null, Cancellation: null })
            .OrderBy(@case => @case.Start)
            .ToLookup(@case => (@case.Tags.Site, @case.Tags.Theatre));
        return
        [
            .. activity
                .Sessions.GroupBy(session => (session.Site, session.Theatre))
                .SelectMany(sessions => InOneTheatre([.. sessions.Distinct()], [.. casesByTheatre[sessions.Key]])),
        ];
    }

    /// <summary>The minutes from each case's end to the next one's start. Cases that overlap show none.</summary>
    public IEnumerable<double> Turnovers()
    {
        DateTime? free = null;
        foreach (var @case in Cases)
        {
            if (@case.Start >= free)
            {
                yield return (@case.Start.Value - free.Value).TotalMinutes;
            }

            free = free > @case.End ? free : @case.End;
        }
    }

    private static IEnumerable<OperatingList> InOneTheatre(List<SessionRecord> sessions, List<CaseRecord> cases)
    {
        var sessionsByDate = sessions.ToLookup(session => session.Start.Date);
        var casesByDate = cases.ToLookup(@case => @case.Start!.Value.Date);
        var members = cases.ToLookup(@case => SessionOf(@case, Around(@case.Start!.Value, sessionsByDate)));
        return sessions.Select(session => new OperatingList(
            session,
            [.. members[session]],
            MinutesCovered(session, Around(session.Start, casesByDate))
        ));
    }

    // A case or a session may cross midnight.
    private static IEnumerable<T> Around<T>(DateTime time, ILookup<DateTime, T> byDate) =>
        Enumerable.Range(-1, 3).SelectMany(days => byDate[time.Date.AddDays(days)]);

    /// <summary>
    /// An elective belongs to the session that it was booked in, or else the one that it overlaps most, or else the nearest of
    /// its day. An emergency belongs to a list only if it starts inside the session.
    /// </summary>
    private static SessionRecord? SessionOf(CaseRecord @case, IEnumerable<SessionRecord> nearby)
    {
        if (@case.Emergency is not null)
        {
            return nearby.FirstOrDefault(session => Holds(session, @case.Start));
        }

        TimeSpan Overlap(SessionRecord session) =>
            Earlier(session.End, @case.End!.Value) - Later(session.Start, @case.Start!.Value);
        return nearby
            .Where(session => DateOnly.FromDateTime(session.Start) == @case.Tags.Date || Overlap(session) > TimeSpan.Zero)
            .MaxBy(session => (Holds(session, @case.BookedStart), Overlap(session)));
    }

    private static double MinutesCovered(SessionRecord session, IEnumerable<CaseRecord> inOrder)
    {
        var covered = TimeSpan.Zero;
        var countedTo = session.Start;
        foreach (var @case in inOrder)
        {
            var from = Later(@case.Start!.Value, countedTo);
            var to = Earlier(@case.End!.Value, session.End);
            if (to > from)
            {
                covered += to - from;
                countedTo = to;
            }
        }

        return covered.TotalMinutes;
    }

    private static string Busiest(IReadOnlyList<CaseRecord> cases, Func<ReportTags, string> name) =>
        cases.GroupBy(@case => name(@case.Tags)).MaxBy(same => same.Sum(@case => @case.Minutes))?.Key ?? "";

    private static bool Holds(SessionRecord session, DateTime? time) => session.Start <= time && time < session.End;

    private static DateTime Earlier(DateTime one, DateTime other) => one < other ? one : other;

    private static DateTime Later(DateTime one, DateTime other) => one > other ? one : other;
}
