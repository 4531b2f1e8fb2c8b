using Scsp.Core.Time;
using Scsp.Records.Facts;

namespace Scsp.Records.Tests;

public class ChartingTests : RecordTest
{
    public ChartingTests()
    {
        Record.BreakDown("t2");
        Record.Book("a", "t1", "gen1", "08:15", "09:45");
        Record.Book("b", "t1", "gen1", "10:15", "11:45");
        Record.Book("c", "t1", "gen1", "12:15", "13:45");
    }

    [Theory]
    [MemberData(nameof(Policies))]
    public void A_list_that_nobody_charts_is_presumed_to_run_to_time_and_is_flagged(string policy)
    {
        Use(policy);
        Array.ForEach(["07:00", "08:20", "09:40", "10:10", "10:40", "12:10"], AssertNobodyMoves);
        Assert.Equal(2, Service.Tasks().Count(task => task.Contains("nothing is charted")));
    }

    [Fact]
    public void Where_only_the_status_shows_progress_it_is_used()
    {
        Record.Change("Appointment/a", new { status = "arrived" });
        AssertNobodyMoves("09:40");
        Assert.Empty(Service.Tasks());
        AssertNobodyMoves("10:05");
        AssertAsked("its booking is not fulfilled");
        Record.Change("Appointment/a", new { status = "fulfilled" });
        AssertNobodyMoves("10:06");
        Assert.Empty(Service.Tasks());
    }

    [Theory]
    [InlineData("07:50")]
    [InlineData("08:30")]
    public void A_booking_that_is_fulfilled_before_its_end_still_holds_its_time(string now)
    {
        Record.Change("Appointment/a", new { status = "fulfilled" });
        Record.Emergency("x", now, Only("gen2"));
        Sync(now);
        Assert.True(StartOf("x") >= At("10:15"));
    }

    [Fact]
    public void An_Encounter_that_was_left_open_last_night_moves_nobody()
    {
        Record.Book("z", "t1", "gen2", "21:00-1", "22:30-1");
        Record.Operate("z", "t1", "21:00-1");
        AssertNobodyMoves("07:55");
        AssertAsked("Close Encounter/z");
    }

    [Theory]
    [InlineData("08:15", "08:00", "ends before it starts")]
    [InlineData("20:15", "09:45", "ends before it starts")]
    [InlineData("08:15", "09:45+1", "hours after any likely end")]
    public void A_chart_that_cannot_be_true_counts_at_the_booked_length(string began, string ended, string words)
    {
        Record.Operate("a", "t1", began, ended);
        AssertNobodyMoves("09:00");
        AssertAsked(words);
        Assert.Equal(
            Moment.Floor(At("09:45")),
            Assert.Single(Service.Look("09:00").Snapshot.Surgeries).EndAsOf(Moment.Floor(At("09:00")))
        );
    }

    [Fact]
    public void A_booking_with_no_length_holds_its_expected_time_moves_nobody_and_is_not_rewritten()
    {
        Record.Change(
            "ServiceRequest/b",
            new { occurrenceTiming = new { repeat = new { duration = 180, durationUnit = "min" } } }
        );
        Record.Change("Appointment/b", new { end = At("10:15") });
        AssertNobodyMoves("07:00");
        AssertAsked("taken to last 90 min");
        Assert.Equal(At("10:15"), Record["Appointment/b"]["end"]!.Instant());
    }

    [Fact]
    public void A_booking_whose_status_cannot_be_read_holds_its_time()
    {
        Record.Change("Appointment/a", new { status = "scheduled" });
        Record.Emergency("x", "07:50", Only("gen2"));
        Sync("07:50");
        Assert.True(StartOf("x") >= At("10:15"));
        Assert.Contains(Service.Tasks(), task => task.Contains("status is not a code that R4 allows"));
    }

    [Theory]
    [MemberData(nameof(Policies))]
    public void When_a_late_start_is_corrected_the_cases_that_it_moved_go_back(string policy)
    {
        Use(policy);
        Sync("07:00");
        Record.Operate("a", "t1", "09:15");
        Sync("09:16");
        Assert.True(StartOf("b") >= At("11:15"));
        Record.Operate("a", "t1", "08:15");
        Sync("09:20");
        AssertPlaces("b t1 gen1 10:15, c t1 gen1 12:15");
    }

    [Fact]
    public void When_an_overrun_turns_out_not_to_have_been_one_the_list_goes_back_as_far_as_it_still_can()
    {
        Record.Change("Appointment/c", new { status = "cancelled" });
        Sync("07:00");
        Record.Operate("a", "t1", "08:15");
        Sync("10:50");
        Assert.True(StartOf("b") >= At("11:30"));
        Record.Operate("a", "t1", "08:15", "09:45");
        Sync("10:51");
        Assert.InRange(StartOf("b"), At("11:06"), At("11:15"));
    }
}
