using System.Globalization;
using NodaTime;

namespace Scsp.Core.Time;

/// <summary>The hospital's wall clock and its daily opening hours.</summary>
internal sealed class HospitalCalendar
{
    /// <summary>How long before opening a day's lists are drawn up.</summary>
    public const int StartOfDayLead = 60;

    private readonly DateTimeZone _zone;

    /// <exception cref="ArgumentException">The zone is not an IANA name, or closing is not after opening.</exception>
    public HospitalCalendar(string timeZone, TimeOnly opens, TimeOnly closes)
    {
        ArgumentOutOfRangeException.ThrowIfLessThanOrEqual(closes, opens);
        _zone = DateTimeZoneProviders.Tzdb.GetZoneOrNull(timeZone)
            ?? throw new ArgumentException($"'{timeZone}' is not an IANA time zone.", nameof(timeZone));
        TimeZone = timeZone;
        Opens = opens;
        Closes = closes;
    }

    public string TimeZone { get; }

    public TimeOnly Opens { get; }

    public TimeOnly Closes { get; }

    public static bool IsTimeZone(string name) => DateTimeZoneProviders.Tzdb.GetZoneOrNull(name) is not null;

    /// <summary>
    /// When the wall clock shows a time. One that daylight saving skips moves forward; a repeated one is the first.
    /// </summary>
    public Moment At(DateOnly date, TimeOnly time) =>
        Moment.Floor(_zone.AtLeniently(LocalDateTime.FromDateTime(date.ToDateTime(time))).ToInstant().ToDateTimeOffset());

    /// <summary>A moment with the hospital's offset from UTC.</summary>
    public DateTimeOffset Local(Moment moment)
    {
        var utc = moment.ToDateTimeOffset();
        return utc.ToOffset(TimeSpan.FromMinutes(_zone.GetUtcOffset(Instant.FromDateTimeOffset(utc)).Seconds / 60));
    }

    /// <summary>What the hospital's clock and calendar show.</summary>
    public DateTime WallClock(Moment moment) => Local(moment).DateTime;

    public DateOnly DateOf(Moment moment) => DateOnly.FromDateTime(WallClock(moment));

    public TheatreDay Day(DateOnly date)
    {
        var opening = At(date, Opens);
        var span = new Window(opening - StartOfDayLead, At(date.AddDays(1), Opens) - StartOfDayLead);
        return new TheatreDay(date, span, new Window(opening, At(date, Closes)));
    }

    /// <summary>The day whose <see cref="TheatreDay.Span"/> holds a moment.</summary>
    public TheatreDay DayOf(Moment moment)
    {
        var day = Day(DateOf(moment));
        return day.Span.Contains(moment) ? day : Day(day.Date.AddDays(moment < day.Span.Start ? -1 : 1));
    }

    /// <summary>How much of a window falls inside opening hours, on whichever days it covers.</summary>
    public int OpenMinutes(Window window)
    {
        var minutes = 0;
        for (var day = DayOf(window.Start); day.Span.Start < window.End; day = Day(day.Date.AddDays(1)))
        {
            minutes += window.MinutesShared(day.Open);
        }

        return minutes;
    }

    /// <summary>"10:15" on the date of <paramref name="now"/>, and "Tue 2 Mar 10:15" on any other.</summary>
    public string Describe(Moment moment, Moment now)
    {
        var local = Local(moment);
        return local.ToString(local.Date == Local(now).Date ? "HH:mm" : "ddd d MMM HH:mm", CultureInfo.InvariantCulture);
    }
}
