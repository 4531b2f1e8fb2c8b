using Scsp.Reporting.Measures;

namespace Scsp.Reporting.Pages;

/// <param name="Class">The colour of its square in the calendar.</param>
/// <param name="Summary">Its figures, in a line.</param>
internal sealed record CalendarDay(DateOnly Date, string Class, string Summary, Func<Html> Draw);

/// <summary>
/// A calendar in which each day is a link to its own view. The stylesheet shows the chosen view, or else the last.
/// </summary>
internal static class DayPicker
{
    /// <summary>More would make the page slow to open.</summary>
    public const int MostDays = 400;

    /// <param name="days">In order.</param>
    public static Html Draw(IReadOnlyList<CalendarDay> days, Html legend)
    {
        if (days.Count == 0)
        {
            return Html.None;
        }

        var shown = days.TakeLast(MostDays).ToList();
        var months = shown.GroupBy(day => new DateOnly(day.Date.Year, day.Date.Month, 1)).Select(Month);
        var limit = shown.Count < days.Count ? $" Only the last {MostDays} are here; choose earlier dates for the rest." : "";
        Html body = $"""
            <p>Choose a day.{limit}</p><div class="months">{months}</div>{legend}
            <div class="days">{shown.Select(View)}</div>
            """;
        return PageParts.Section("Day by day", body);
    }

    private static Html Month(IGrouping<DateOnly, CalendarDay> month)
    {
        var byDate = month.ToDictionary(day => day.Date);
        var monday = TheatreReport.MondayOf(month.Key);
        var squares = Enumerable
            .Range(0, month.Key.AddMonths(1).DayNumber - monday.DayNumber)
            .Select(monday.AddDays)
            .Select(Square);
        var weekdays = "MTWTFSS".Select(letter => Html.Of($"<small>{letter.ToString()}</small>"));
        return $"<div><h3>{month.Key:MMMM yyyy}</h3>{weekdays}{squares}</div>";

        Html Square(DateOnly date)
        {
            if (byDate.TryGetValue(date, out var day))
            {
                return $"""<a class="{day.Class}" href="#day-{date:O}" title="{date:d MMMM}: {day.Summary}">{date.Day}</a>""";
            }

            return date < month.Key ? Html.Of($"<span></span>") : Html.Of($"<span>{date.Day}</span>");
        }
    }

    private static Html View(CalendarDay day) =>
        $"""<article id="day-{day.Date:O}"><h3>{day.Date:dddd d MMMM yyyy}</h3><p>{day.Summary}</p>{day.Draw()}</article>""";
}
