using System.Text.Json.Nodes;
using Microsoft.EntityFrameworkCore;
using Scsp.Worker.Settings;

namespace Scsp.Board.Tests.Api;

/// <summary>The theatres open from 08:00 to 18:00. Each expected figure is worked out in a comment or by eye.</summary>
public class ReportTests : BoardTest
{
    [Fact]
    public async Task A_charted_day_gives_its_measures_long_after_the_record_has_let_it_go()
    {
        await ChartADayAsync();
        await PollAsync("12:00+1");
        await PollAsync("12:00+9");

        var report = await Service.DoAsync("GET /api/report");

        // t1 had patients for 80 + 130 minutes and t2 for 120 + 435 before closing, of 600 each.
        AssertFigures(report["total"]!, "cases 4, lists 2, usedMinutes 765, cappedUtilisation 0.6375");
        AssertFigures(report["total"]!, "lateStartLists 1, lateStartMinutes 55, overrunLists 1, overrunMinutes 30");
        AssertFigures(
            report["total"]!,
            "firstCasesOnTime 1, turnoverMedianMinutes 30, wrongLengths 2, cancelledOnTheDayShare 0.2"
        );
        AssertFigures(report["bySurgeon"]![0]!, "cases 2, earlyFinishMinutes 320");
        Assert.Equal("The patient", report["byReason"]![0]!.Text("name"));
        var narrowed = await Service.DoAsync("GET /api/report?theatre=t2&grace=40&site=");
        AssertFigures(narrowed["total"]!, "cases 2, overrunLists 0");
    }

    [Fact]
    public async Task What_is_kept_names_no_patient_case_or_procedure_and_the_EHR_names_procedures_when_asked()
    {
        var code = new
        {
            coding = new[]
            {
                new
                {
                    system = "urn:local",
                    code = "H1",
                    display = "=Hernia repair",
                },
            },
            text = "Private",
        };
        await Hospital.ChangeAsync("ServiceRequest/b", new { code });
        await ChartADayAsync();

        var database = new ScspSettings(SettingSources.Merge(AllSettings)).Database;
        var kept = await database.UseAsync(context =>
            context.Figures.Select(row => row.Json).SingleAsync(TestContext.Current.CancellationToken)
        );
        Assert.DoesNotMatch("(?i)patient-|booking-|private|hernia|\"[a-e]\"", kept);
        var table = await Service.SendAsync("GET /api/report.csv");
        Assert.Equal("text/csv", table.MediaType);
        Assert.Contains("procedure,'=Hernia repair,1,", table.Text);
    }

    [Fact]
    public async Task A_list_counts_only_once_it_is_over_and_charted_and_a_late_chart_corrects_the_day()
    {
        await StartAsync("Advise");
        await Hospital.OperateAsync("d", "08:15", "10:15");
        await PollAsync("10:20");
        AssertFigures(await TotalAsync(), "cases 1, lists 0");
        await PollAsync("19:00");
        AssertFigures(await TotalAsync(), "cases 1, lists 0");

        await Hospital.OperateAsync("e", "10:45", "12:45");
        await PollAsync("07:00+1");
        AssertFigures(await TotalAsync(), "cases 2, lists 1, cappedUtilisation 0.4");
    }

    [Fact]
    public async Task Moves_are_counted_and_a_first_case_is_late_against_the_time_that_it_had_that_morning()
    {
        await StartAsync("Advise");
        await Task.WhenAll(Hospital.MoveAsync("d", "08:45", 90), Hospital.MoveAsync("c", "12:15+1"));
        await PollAsync("07:30");
        await Task.WhenAll(Hospital.OperateAsync("d", "08:45", "10:15"), Hospital.OperateAsync("e", "10:45", "12:45"));
        await PollAsync("19:00");

        var report = await Service.DoAsync("GET /api/report");
        AssertFigures(report["total"]!, "neverMoved 1, retimings 1, reassignments 0, firstCasesOnTime 0, cancelledOnTheDay 1");
        Assert.Equal("Moved to another day", report["byReason"]![0]!.Text("name"));
    }

    [Fact]
    public async Task A_booking_that_was_cancelled_before_we_saw_it_is_not_counted_as_cancelled_on_the_day()
    {
        await Hospital.ChangeAsync("Appointment/booking-c", new { status = "cancelled" });
        await StartAsync("Advise");
        await Hospital.OperateAsync("a", "08:15", "09:45");
        await PollAsync("10:00");
        AssertFigures(await TotalAsync(), "cases 1, cancelledOnTheDay 0");
    }

    [Theory]
    [InlineData("accept", 1)]
    [InlineData("reject", 0)]
    public async Task Advice_about_an_emergency_counts_once_however_long_it_waits(string answer, int taken)
    {
        await StartAsync("Approve");
        await EmergencyAsync("x", "07:10");
        await PollAsync("07:12");
        var option = (await Service.BoardAsync("options"))[0].Text("id");
        await Service.DoAsync($"POST /api/options/{option}/{answer}");
        await PollAsync("07:13");

        AssertFigures(await TotalAsync(), $"adviceTaken {taken}, adviceTakenShare {taken}");
    }

    [Fact]
    public async Task An_emergencys_wait_runs_from_its_order_to_its_charted_start()
    {
        await StartAsync("Automatic");
        await EmergencyAsync("x", "07:10");
        await Hospital.OperateAsync("x", "08:25", "09:25");
        await PollAsync("09:30");

        var stat = (await Service.DoAsync("GET /api/report"))["byPriority"]![0]!;
        Assert.Equal("Stat", stat.Text("name"));
        AssertFigures(stat, "emergencyWaitMedianMinutes 75, emergenciesInTime 0");
    }

    [Fact]
    public async Task A_query_that_cannot_be_used_is_refused_with_its_cause()
    {
        await StartAsync("Advise");
        foreach (var (query, cause) in (List<(string, string)>)[
            ("from=1/3/2027", "Write it as 2027-03-01"),
            ("from=2027-03-02&to=2027-03-01", "days up to 2027-03-01"),
            ("grace=soon", "whole number"),
            ("grace=999", "from 0 to 240"),
        ])
        {
            var reply = await Service.SendAsync($"GET /api/report?{query}");
            Assert.Equal(400, reply.Status);
            Assert.Contains(cause, reply.Detail);
        }
    }

    private static void AssertFigures(JsonNode row, string expected) =>
        Assert.Equal(
            expected,
            string.Join(", ", expected.Split(", ").Select(each => each.Split(' ')[0]).Select(key => $"{key} {row[key]}"))
        );

    private async Task<JsonNode> TotalAsync() => (await Service.DoAsync("GET /api/report"))["total"]!;

    private async Task ChartADayAsync()
    {
        await StartAsync("Advise");
        var cancelationReason = TestHospital.Concept(
            "pat-fb",
            "http://terminology.hl7.org/CodeSystem/appointment-cancellation-reason"
        );
        await Hospital.ChangeAsync("Appointment/booking-c", new { status = "cancelled", cancelationReason });
        await Task.WhenAll(
            Hospital.OperateAsync("a", "08:40", "10:00"),
            Hospital.OperateAsync("b", "10:30", "12:40"),
            Hospital.OperateAsync("d", "08:15", "10:15"),
            Hospital.OperateAsync("e", "10:45", "18:30")
        );
        await PollAsync("19:00");
    }
}
