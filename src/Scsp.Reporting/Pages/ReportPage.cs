using Scsp.Reporting.Facts;
using Scsp.Reporting.Formats;
using Scsp.Reporting.Measures;
using static Scsp.Reporting.Formats.Amounts;
using static Scsp.Reporting.Pages.PageParts;

namespace Scsp.Reporting.Pages;

/// <summary>A report as one HTML page.</summary>
internal static class ReportPage
{
    /// <summary>Up to so many days, a trend has a column for each day and not for each week.</summary>
    private const int MostDaysInTrend = 31;

    public static string Of(TheatreReport report, PageFrame frame)
    {
        ReportSection[] breakdowns = [report.Sites, report.Theatres, report.Specialties, report.Surgeons];
        Html body = $"""
            {Tiles(Headline.Of(report))}
            {Trends(report)}
            {DayPicker.Draw(Days(report), DayLegend())}
            {breakdowns.Select(ReportTable.Breakdown).Select(Table)}
            {Table(ReportTable.Emergencies(report))}
            {Table(ReportTable.Cancellations(report))}
            {Table(ReportTable.Procedures(report))}
            {Section("How it is measured", Bullets([.. frame.Notes, .. Definitions(report.GraceMinutes)]))}
            """;
        return Document("Theatre report", Scope(report), frame, body);
    }

    /// <summary>What a report covers, in a line.</summary>
    public static string Scope(TheatreReport report)
    {
        var lists = report.Total.Lists > 0 ? $" and {Count(report.Total.Lists, "list")}" : "";
        var dates = report.First is null ? "" : $", {Dates(report.First, report.Last)}";
        var filter = report.Filter == ReportFilter.None ? "" : $" (only {report.Filter.Describe()})";
        return $"{Count(report.Total.Cases, "case")}{lists}{dates}{filter}";
    }

    private static string[] Definitions(int grace) =>
        [
            "Capped utilisation is the time with a patient in the theatre inside the planned session, over the session's length.",
            $"A list counts as a late start, an early finish or an overrun if it misses its session by more than {grace} min. "
                + "The time in all includes smaller misses.",
            $"A first case is on time if it starts within {grace} min of its booked time, or else of the session's start.",
            "Turnover runs from one patient out to the next patient in, on the same list.",
            "A list belongs whole to the specialty and surgeon that own its session, or else that operated longest in it.",
            $"A booked length is wrong if it is off by more than both {LengthAccuracy.ToleranceMinutes} min "
                + $"and {Percent(LengthAccuracy.ToleranceShare)}.",
        ];

    private static Html Trends(TheatreReport report)
    {
        var section = report.Days.Rows.Count <= MostDaysInTrend ? report.Days : report.Weeks;
        var periods = section.Rows.Where(row => row.Name != TheatreReport.NotStated).ToList();
        if (periods.Count < 2)
        {
            return Html.None;
        }

        var labelFormat = report.Last?.DayNumber - report.First?.DayNumber > 366 ? "MMM yy" : "d MMM";
        Html[] charts =
        [
            Trend("Capped utilisation", "%", figures => 100 * figures.CappedUtilisation, 100),
            Trend("First case on time", "%", figures => 100 * figures.FirstCasesOnTime?.Share, 100),
            Trend("Median turnover", " min", figures => figures.Turnover?.Median),
            Trend("Time past the session's end", " h", figures => figures.Overruns?.Minutes / 60),
            Trend("Time lost to early finishes", " h", figures => figures.EarlyFinishes?.Minutes / 60),
            Trend("Cases done", "", figures => figures.Cases),
        ];
        return Section(
            section == report.Days ? "From day to day" : "From week to week",
            $"""<div class="charts">{charts}</div>"""
        );

        Html Trend(string title, string unit, Func<TheatreFigures, double?> value, double reach = 0)
        {
            var columns = periods.ConvertAll(row => new ChartColumn(LabelOf(row), value(row.Figures)));
            return ColumnChart.Draw(title, columns, unit, reach);
        }

        string LabelOf(NamedFigures period) => DateOnly.ParseExact(period.Name, "O").ToString(labelFormat, null);
    }

    private static List<CalendarDay> Days(TheatreReport report)
    {
        var cases = report.Slice.Cases.Where(@case => @case.Tags.Theatre.Length > 0).ToLookup(@case => @case.Tags.Date, Bars);
        var lists = report.Slice.Lists.ToLookup(list => list.Tags.Date, Bar);
        List<CalendarDay> days = [];
        foreach (var (name, figures) in report.Days.Rows.Where(row => row.Name != TheatreReport.NotStated))
        {
            var date = DateOnly.ParseExact(name, "O");
            List<DayBar> bars = [.. lists[date], .. cases[date].SelectMany(own => own)];
            if (bars.Count > 0)
            {
                days.Add(new CalendarDay(date, Shade(figures.CappedUtilisation), Summary(figures), () => Draw(bars)));
            }
        }

        return days;
    }

    private static Html Draw(List<DayBar> bars)
    {
        var legend = Legend(
            ("elective", "Elective"),
            ("emergency", "Emergency"),
            (DayChart.Booked, "As booked"),
            (DayChart.Session, "Planned session")
        );
        return $"{DayChart.Draw("The day's cases in each theatre", bars, bars)}{legend}";
    }

    private static DayBar Bar(OperatingList list) =>
        new(list.Tags.SiteAndTheatre, list.Session.Start, list.Session.End, DayChart.Session);

    private static IEnumerable<DayBar> Bars(CaseRecord @case)
    {
        var theatre = @case.Tags.SiteAndTheatre;
        var isBookedThatDay = @case.BookedStart?.Date == @case.Tags.Date?.ToDateTime(TimeOnly.MinValue);
        var stoodThatMorning = isBookedThatDay && @case.Cancellation?.WasOnTheDay != false;
        if (stoodThatMorning && @case is { BookedStart: { } booked, BookedMinutes: { } minutes })
        {
            yield return new DayBar(theatre, booked, booked.AddMinutes(minutes), DayChart.Booked);
        }

        if (@case is { Start: { } start, End: { } end, Cancellation: null })
        {
            var label = @case.Procedure.Length > 0 ? @case.Procedure : @case.Tags.Specialty;
            yield return new DayBar(theatre, start, end, @case.Emergency is null ? "elective" : "emergency", label);
        }
    }

    private static string Summary(TheatreFigures day)
    {
        var cases = Count(day.Cases, "case");
        return day is { LateStarts: { } late, Overruns: { } over }
            ? $"{cases}, {Percent(day.CappedUtilisation)} utilisation, {Count(late.Lists.Count, "late start")}, "
                + $"{Count(over.Lists.Count, "overrun")}"
            : cases;
    }

    private static string Shade(double? utilisation) =>
        utilisation switch
        {
            null => "plain",
            < 0.6 => "shade1",
            < 0.7 => "shade2",
            < 0.8 => "shade3",
            _ => "shade4",
        };

    private static Html DayLegend() =>
        Legend(
            ("shade1", "Utilisation under 60%"),
            ("shade2", "60 to 70%"),
            ("shade3", "70 to 80%"),
            ("shade4", "80% or more"),
            ("plain", "No planned session")
        );
}
