using Scsp.Reporting.Facts;
using Scsp.Reporting.Formats;
using Scsp.Reporting.Measures;
using Scsp.Reporting.Pages;

namespace Scsp.History.Tests;

public class ReportTests
{
    private static readonly DateOnly Monday = new(2027, 3, 1);

    /// <summary>
    /// T1 starts 20 minutes late and overruns by 30. T2 starts early, has two cases that overlap, and ends an hour early.
    /// </summary>
    private static readonly TheatreActivity Day = new(
        [
            Done("T1", "Ng", "08:20", 100) with
            {
                Procedure = "Hernia",
                BookedMinutes = 60,
            },
            Done("T1", "Roy", "10:30", 120) with
            {
                Procedure = "Colectomy",
                BookedMinutes = 140,
            },
            Done("T2", "Ng", "07:50", 70) with
            {
                Procedure = "Hernia",
                BookedMinutes = 120,
            },
            Done("T2", "Ng", "08:50", 40),
            Done("T2", "Ng", "09:40", 80) with
            {
                Emergency = new("Urgent", 100, true),
            },
            Done("T2", "Ng", "22:00", 180) with
            {
                Emergency = new("Urgent", 500, false),
            },
            new(Tags("T1", "Ng")) { Cancellation = new("No bed", WasOnTheDay: true) },
            new(Tags("T1", "Ng")) { Cancellation = new("Holiday", WasOnTheDay: false) },
        ],
        [new("", "T1", At("08:00"), At("12:00")), new("", "T2", At("08:00"), At("12:00"))]
    );

    private static readonly TheatreReport Report = new(Day, ReportFilter.None);

    [Fact]
    public void Utilisation_counts_only_time_inside_the_session_and_overlaps_once() =>
        Assert.Equal((100 + 90 + 90 + 80) / 480.0, Report.Total.CappedUtilisation);

    [Fact]
    public void Starts_and_finishes_are_measured_against_the_session_and_a_night_emergency_is_no_overrun()
    {
        Assert.Equal(new SessionMisses(new(1, 2), 20), Report.Total.LateStarts);
        Assert.Equal(new SessionMisses(new(1, 2), 60), Report.Total.EarlyFinishes);
        Assert.Equal(new SessionMisses(new(1, 2), 30), Report.Total.Overruns);
    }

    [Theory]
    [InlineData(19, 1)]
    [InlineData(20, 2)]
    public void A_first_case_is_on_time_within_the_grace(int grace, int onTime) =>
        Assert.Equal(new Proportion(onTime, 2), new TheatreReport(Day, ReportFilter.None, grace).Total.FirstCasesOnTime);

    [Fact]
    public void Turnover_runs_from_out_to_next_in_on_one_list() =>
        Assert.Equal(new MinutesSpread(2, 20, 20, 28, 30), Report.Total.Turnover);

    [Fact]
    public void Only_cancellations_on_the_day_count_and_a_source_without_any_status_shows_none()
    {
        Assert.Equal(new Proportion(1, 5), Report.Total.CancelledOnTheDay);
        Assert.Equal([("No bed", 1)], Report.Reasons);
        Assert.Null(new TheatreReport(Day, ReportFilter.None, knowsCancellations: false).Total.CancelledOnTheDay);
    }

    [Fact]
    public void Emergencies_are_given_by_priority_with_their_waits()
    {
        var (priority, figures) = Assert.Single(Report.Priorities.Rows);
        Assert.Equal(("Urgent", new Proportion(1, 2)), (priority, figures.EmergenciesInTime));
        Assert.Equal(new MinutesSpread(2, 300, 300, 460, 500), figures.EmergencyWait);
    }

    [Fact]
    public void A_procedure_is_listed_if_its_booked_length_is_wrong_beyond_the_tolerance()
    {
        var (procedure, figures) = Assert.Single(Report.Procedures.Rows);
        Assert.Equal(("Hernia", new LengthAccuracy(2, 90, 85, 45, RanLong: 1, RanShort: 1)), (procedure, figures.Lengths));
    }

    [Fact]
    public void A_list_goes_whole_to_the_surgeon_who_operated_longest_in_it()
    {
        var total = new TheatreReport(Day, new() { Surgeon = "roy" }).Total;
        Assert.Equal((1, 1, 190), (total.Cases, total.Lists, total.MinutesUsed));
    }

    [Fact]
    public void Dates_outside_the_records_leave_a_report_with_nothing_in_it()
    {
        var report = new TheatreReport(Day, new() { From = Monday.AddDays(1) });
        Assert.Null(report.Total.CappedUtilisation);
        Assert.Contains("0 cases (only from 2027-03-02)", ReportPage.Of(report, new("Service")));
    }

    [Fact]
    public void A_morning_list_that_overruns_is_not_taken_for_the_afternoons_and_sites_are_kept_apart()
    {
        var atNorth = Done("T1", "Ng", "11:45", 120) with
        {
            Tags = Tags("T1", "Ng") with { Site = "North" },
            BookedStart = At("11:00"),
        };
        SessionRecord[] sessions =
        [
            new("North", "T1", At("08:00"), At("12:00")),
            new("North", "T1", At("13:00"), At("17:00")),
            new("South", "T1", At("08:00"), At("12:00")),
        ];
        var report = new TheatreReport(new([atNorth], sessions), ReportFilter.None);
        Assert.Equal(new SessionMisses(new(1, 1), 105), report.Total.Overruns);
        Assert.Equal([15 + 45, 0], report.Sites.Rows.Select(row => row.Figures.MinutesUsed));
    }

    [Fact]
    public void Steadiness_and_advice_are_shown_only_when_the_records_have_them()
    {
        var followed = Day with
        {
            Cases = [Day.Cases[0] with { Changes = new(2, 1) }, Day.Cases[1] with { Changes = new(0, 0) }],
            Advice = [new(Tags("T1", "Ng"), WasTaken: true)],
        };
        var headlines = Headline.Of(new TheatreReport(followed, ReportFilter.None)).ToList();
        Assert.Contains(new("Done as first booked", "50%", "2 new times; 1 move of theatre or surgeon"), headlines);
        Assert.Contains(new("Advice taken", "100%", "1 of 1 suggestion"), headlines);
        Assert.DoesNotMatch("Advice|first booked", ReportPage.Of(Report, new("Log")));
    }

    [Fact]
    public void Names_stay_text_in_a_page_and_in_a_spreadsheet()
    {
        var report = new TheatreReport(new([Done("<script>", "=SUM(1,\"2\")", "09:00", 60)], []), ReportFilter.None);
        Assert.DoesNotContain("<script", ReportPage.Of(report, new("<script>")));
        Assert.Contains("surgeon,\"'=SUM(1,\"\"2\"\")\",1,", ReportCsv.Of(report));
    }

    [Fact]
    public void A_page_needs_no_other_file_and_when_served_has_no_inline_style_or_script()
    {
        Assert.DoesNotMatch(@"<link|<script| src=|url\(", ReportPage.Of(Report, new("Log")));
        var served = ReportPage.Of(Report, new("Service") { StylesheetUrl = "report.css" });
        Assert.Contains("""<link rel="stylesheet" href="report.css">""", served);
        Assert.DoesNotMatch(@"<style|<script| style=| on\w+=", served);
    }

    private static DateTime At(string time) => Monday.ToDateTime(TimeOnly.ParseExact(time, "HH:mm"));

    private static ReportTags Tags(string theatre, string surgeon) => new(Monday, "", theatre, "General", surgeon);

    private static CaseRecord Done(string theatre, string surgeon, string start, int minutes) =>
        new(Tags(theatre, surgeon)) { Start = At(start), Minutes = minutes };
}
