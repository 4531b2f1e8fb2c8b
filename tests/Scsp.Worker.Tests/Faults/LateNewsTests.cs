using Scsp.Records.Facts;

namespace Scsp.Worker.Tests.Faults;

public class LateNewsTests : FaultTest
{
    [Theory]
    [InlineData(0)]
    [InlineData(40)]
    public async Task A_commit_that_shows_up_after_later_ones_is_still_seen(int crowd)
    {
        await Task.WhenAll(Enumerable.Range(0, crowd).Select(number => Hospital.OrderAsync($"waiting-{number}")));
        await SyncAsync("07:00");
        await Hospital.EmergencyAsync("late", "07:01");
        await Hospital.EmergencyAsync("prompt", "07:01");
        Ehr.Searches("ServiceRequest", found => found.Where(order => order.Id != "late"));
        await PollAsync("07:01");
        Assert.Empty(await Hospital.BookingsAsync("late"));

        Ehr.Heal();
        await PollAsync("07:02");
        Assert.Single(await Hospital.BookingsAsync("late"));
    }

    [Fact]
    public async Task News_during_a_slow_sweep_is_not_taken_for_a_clock_put_back_which_would_read_the_whole_overlap()
    {
        Settings["Fhir:PageSize"] = "25";
        await Task.WhenAll(Enumerable.Range(0, 60).Select(number => Hospital.OrderAsync($"waiting-{number}")));
        await SyncAsync("07:00");
        for (var poll = 1; poll <= 10; poll++)
        {
            await Hospital.SkewClockAsync(10 * poll);
            await Hospital.OrderAsync($"new-{poll}");
            Ehr.Calls.Clear();
            await PollAsync("07:01");

            // One for the newest, and a page of the sweep.
            Assert.InRange(Ehr.Calls.Count(call => call.Searches("ServiceRequest") && call.Query["category"] is not null), 1, 2);
        }
    }

    [Fact]
    public async Task A_worker_whose_clock_is_behind_does_not_undo_the_last_revision()
    {
        Settings["Scheduling:Policy"] = "balanced";
        await Task.WhenAll(Hospital.OperateAsync("a", "08:15"), Hospital.OperateAsync("d", "08:15"));
        Assert.NotEmpty((await SyncAsync("10:02")).Outcome.Changes);
        Restart();
        await AssertNothingIsWrittenAsync(async () =>
            Assert.Equal(Hospital.At("10:02"), (await SyncAsync("09:54")).View.Snapshot.Now.ToDateTimeOffset())
        );
    }

    [Fact]
    public async Task An_old_version_that_comes_after_a_new_one_does_not_undo_it()
    {
        var inUse = await Hospital.GetAsync("Location/t1");
        await Hospital.BreakDownAsync("t1");
        await SyncAsync("07:00");
        Ehr.Searches("Location", found => [.. found, inUse, inUse]);
        var report = await PollAsync("07:01");
        Assert.NotEmpty(report.View.Snapshot.Hospital.Find(new Core.Model.TheatreId("t1"))!.Closed);
    }

    [Fact]
    public async Task An_old_version_does_not_undo_a_new_one_that_a_clock_put_back_has_stamped_earlier()
    {
        var inUse = await Hospital.GetAsync("Location/t1");
        await SyncAsync("07:00");
        await Hospital.SkewClockAsync(-60);
        await Hospital.BreakDownAsync("t1");
        await PollAsync("07:01");

        Ehr.Searches("Location", _ => [inUse]);
        var report = await PollAsync("07:02");
        Assert.NotEmpty(report.View.Snapshot.Hospital.Find(new Core.Model.TheatreId("t1"))!.Closed);
    }

    [Fact]
    public async Task Absence_from_a_search_cancels_nothing()
    {
        await SyncAsync("07:00");
        Ehr.Searches("ServiceRequest", found => found.Where(order => order.Id != "a"));
        await AssertNothingIsWrittenAsync(async () => Assert.Equal(5, (await SyncAsync("07:01")).Decision.Plan.Bookings.Count));
    }

    [Fact]
    public async Task Our_own_booking_that_searches_do_not_show_yet_is_not_made_again_even_after_a_lost_database()
    {
        await Hospital.EmergencyAsync("x", "07:00");
        Ehr.Searches("Appointment", found => found.Where(appointment => appointment.Case != "x"));
        await SyncAsync("07:00");
        LoseDatabase();
        await AssertNothingIsWrittenAsync(() => SyncAsync("07:01"));
        Assert.Single(await Hospital.BookingsAsync("x"));
    }

    [Theory]
    [InlineData(300, 0)]
    [InlineData(-300, 0)]
    [InlineData(-300, 40)]
    public async Task News_is_seen_within_two_polls_of_the_servers_clock_jumping(int secondsAhead, int crowd)
    {
        await Task.WhenAll(Enumerable.Range(0, crowd).Select(number => Hospital.OrderAsync($"waiting-{number}")));
        await SyncAsync("07:00");
        await Hospital.SkewClockAsync(secondsAhead);
        await Task.WhenAll(
            Hospital.BreakDownAsync("t1"),
            Hospital.EmergencyAsync("x", "07:01", new { performerType = Concept(Orthopaedic) })
        );
        await PollAsync("07:01");
        await PollAsync("07:02");
        Assert.Equal("t3", (await Hospital.BookingAsync("a")).Theatre);
        Assert.Single(await Hospital.BookingsAsync("x"));
    }
}
