using Scsp.Core;
using Scsp.Core.Model;
using Scsp.Core.Time;
using Scsp.History.Calibration;
using Scsp.History.Logs;

namespace Scsp.History.Replays;

/// <summary>Some days of a log in the engine's terms: the theatres, and each case with its booking and its real delays.</summary>
internal sealed class LoggedHospital
{
    /// <summary>The estimator is made again after this many played days, from all the days before.</summary>
    private const int DaysBetweenFits = 20;
    private const int MostCasesInDay = 2000;

    /// <summary>The most warning that a policy gets of an emergency whose arrival the log does not give.</summary>
    private const int MostWarningMinutes = 240;

    private readonly HospitalCalendar _calendar;
    private readonly Dictionary<int, ExpectedLength> _expected = [];
    private readonly HashSet<(TheatreId, DateOnly)> _staffed = [];

    /// <param name="dates">In order; each is one of <see cref="DatesIn"/>.</param>
    /// <exception cref="ScspException">A day has too many cases, or the hours are the wrong way round.</exception>
    public LoggedHospital(TheatreLog log, IReadOnlyList<DateOnly> dates, ReplayOptions options)
    {
        var placed = log.Cases.Where(IsPlaced).ToList();
        var played = placed
            .Where(@case => dates[0] <= DateOf(@case) && DateOf(@case) <= dates[^1])
            .OrderBy(@case => @case.Start)
            .ToList();
        if (played.CountBy(DateOf).Any(day => day.Value > MostCasesInDay))
        {
            throw new ScspException(
                $"A day of the log has more than {MostCasesInDay:N0} cases, which is too many to replay. "
                    + "Check its dates, or export one hospital."
            );
        }

        Usual = UsualDay.Of(placed);
        var (opens, closes) = Usual.Hours(options.Opens, options.Closes);
        _calendar = new HospitalCalendar(LogClock.Zone, opens, closes);
        foreach (var stretch in played.GroupBy(DateOf).Chunk(DaysBetweenFits))
        {
            var lengths = new ExpectedLengths(log, stretch[0].Key, options.Learns);
            foreach (var @case in stretch.SelectMany(day => day))
            {
                _expected[@case.Line] = lengths.Of(@case);
            }
        }

        Cases = Stage(played);
        var theatres = placed
            .GroupBy(@case => @case.SiteAndTheatre, SpecialtyOf)
            .Select(theatre => new Theatre(new(theatre.Key), theatre.Key) { Specialties = theatre.ToHashSet() });
        var surgeons = Cases
            .Select(@case => @case.Booking.Surgeon)
            .Distinct()
            .Select(id => new Surgeon(id, id.Value, [Window.Always]));
        Hospital = new Hospital(_calendar, [.. theatres], [.. surgeons]);
    }

    public Hospital Hospital { get; }

    public UsualDay Usual { get; }

    /// <summary>In the order in which they really started.</summary>
    public IReadOnlyList<ReplayCase> Cases { get; }

    /// <summary>How many cases are expected to take a learned length.</summary>
    public int Learned => _expected.Values.Count(length => length.IsLearned);

    private int Turnover => Usual.Setup + Usual.Cleanup;

    public static bool IsPlaced(LoggedCase @case) => @case is { Start: not null, Theatre.Length: > 0 };

    /// <summary>The days that can be played, in order.</summary>
    /// <exception cref="ScspException">The log does not say when or where its cases were done.</exception>
    public static List<DateOnly> DatesIn(TheatreLog log)
    {
        var dates = log.Cases.Where(IsPlaced).Select(DateOf).Distinct().Order().ToList();
        return dates.Count > 0
            ? dates
            : throw new ScspException(
                "A replay needs each case's date, start time and theatre, and the log gives no case all three. "
                    + "If it has such columns, name them: --map \"date=COLUMN,start=COLUMN,theatre=COLUMN\"."
            );
    }

    /// <summary>Whether the log shows a theatre in use in a day's opening hours.</summary>
    public bool IsStaffed(TheatreId theatre, DateOnly date) => _staffed.Contains((theatre, date));

    private static DateOnly DateOf(LoggedCase @case) => DateOnly.FromDateTime(@case.Start!.Value);

    private static CaseId IdOf(LoggedCase @case) => new($"{@case.Line:0000000}");

    // With the site in its name, no case can be sent to another site's theatre.
    private static Specialty SpecialtyOf(LoggedCase @case)
    {
        var name = @case.Specialty.Length > 0 ? @case.Specialty : "Unspecified";
        return new(@case.Site.Length > 0 ? $"{name} at {@case.Site}" : name);
    }

    private List<ReplayCase> Stage(List<LoggedCase> played)
    {
        var surgeons = new Surgeons(played, Turnover);
        var bookedTimes = BookedLists.Of(played, Turnover, @case => _expected[@case.Line].Minutes);
        var freeTimes = new FreeTimes();
        Dictionary<TheatreId, Moment> lastStarts = [];
        List<ReplayCase> staged = [];
        foreach (var logged in played)
        {
            var asDone = new Booking(
                IdOf(logged),
                new(logged.SiteAndTheatre),
                surgeons.Of(logged),
                LogClock.At(logged.Start!.Value)
            );
            var free = freeTimes.For(asDone);
            var @case = logged.IsNonElective
                ? Emergency(logged, asDone, free, lastStarts.GetValueOrDefault(asDone.Theatre, Moment.DistantPast))
                : Elective(logged, asDone, free, bookedTimes[logged.Line]);
            staged.Add(@case);
            freeTimes.Take(asDone, asDone.Start + logged.Minutes);
            lastStarts[asDone.Theatre] = asDone.Start;
            MarkStaffed(@case);
        }

        return staged;
    }

    private void MarkStaffed(ReplayCase @case)
    {
        var held = new Window(@case.LoggedStart - Usual.Setup, @case.LoggedStart + @case.Logged.Minutes + Usual.Cleanup);
        foreach (var date in (DateOnly[])[@case.Date, @case.Date.AddDays(1)])
        {
            var hasList = date == @case.Date && !@case.Logged.IsNonElective;
            if (hasList || held.Overlaps(_calendar.Day(date).Open))
            {
                _staffed.Add((@case.Booking.Theatre, date));
            }
        }
    }

    private ReplayCase Elective(LoggedCase logged, Booking asDone, Moment free, ListedStart booked)
    {
        // As in the service, tomorrow's lists are in sight once today has closed.
        var eve = _calendar.Day(DateOf(logged).AddDays(-1)).Open.End;
        var dayEnds = Moment.Max(_calendar.DayOf(booked.Start).Span.End, booked.Start + (12 * 60));
        var @case = CaseOf(logged, asDone) with { Listed = eve, Due = dayEnds, Allowed = new Window(booked.Earliest, dayEnds) };
        var isTight = booked.Ahead is not null && booked.Gap >= 0 && booked.Gap < Turnover;
        return new ReplayCase(logged, @case, asDone with { Start = booked.Start })
        {
            KnownFrom = eve,
            Punctuality = Punctuality.Of(asDone.Start, booked.Start, free, Turnover),
            TightGap = isTight ? new BookedGap(IdOf(booked.Ahead!), @case.Id, booked.Gap) : null,
        };
    }

    private ReplayCase Emergency(LoggedCase logged, Booking asDone, Moment free, Moment aheadStarted)
    {
        var start = asDone.Start;
        var warned = Moment.Max(aheadStarted, start - MostWarningMinutes);
        var known = logged.Arrival is { } arrival ? LogClock.At(arrival) : warned;

        // If its theatre stood idle before it, then it was not a theatre that it waited for.
        var wasQueued = logged.Arrival is not null && start - free <= UsualDay.LongestTurnover;
        var due = wasQueued ? Moment.Min(start, Moment.Max(free + Turnover, known + Usual.Setup)) : start;
        var @case = CaseOf(logged, asDone) with
        {
            Kind = CaseKind.NonElective,
            Listed = known,
            Due = logged.Deadline is { } deadline ? LogClock.At(deadline) : start,
            Ready = wasQueued ? null : start,
            Pinned = !wasQueued && logged.Deadline is null,
        };
        var punctuality = Punctuality.Of(start, due, free, Turnover);
        return new ReplayCase(logged, @case, asDone with { Start = due }) { KnownFrom = known, Punctuality = punctuality };
    }

    private Case CaseOf(LoggedCase logged, Booking asDone) =>
        new()
        {
            Id = asDone.Case,
            Patient = new(asDone.Case.Value),
            Kind = CaseKind.Elective,
            Specialty = SpecialtyOf(logged),
            Surgeons = [asDone.Surgeon],
            Duration = _expected[logged.Line].Minutes,
            Spread = _expected[logged.Line].Spread,
            Setup = Usual.Setup,
            Cleanup = Usual.Cleanup,
            Listed = asDone.Start,
            Due = asDone.Start,
        };
}
