using Scsp.Records.Facts;
using Scsp.Service.Cycles;

namespace Scsp.Worker.Tests.Faults;

public class BrakeTests : FaultTest
{
    private static readonly CycleRequest Release = new("release")
    {
        Reconcile = true,
        Force = true,
        ReleasedBy = "administrator",
    };

    [Fact]
    public async Task A_revision_that_moves_too_much_waits_for_an_administrator_while_an_emergency_is_placed()
    {
        (Settings["Scheduling:Brake:Share"], Settings["Scheduling:Brake:FreeMoves"], Reactions["D5"]) = ("0.2", "0", "R1");
        await SyncAsync("07:00");
        await Task.WhenAll(
            Hospital.ChangeAsync("ServiceRequest/a", new { status = "revoked" }),
            Hospital.EmergencyAsync("x", "07:01")
        );
        Assert.Equal(
            "A revision would move 2 of the day's 4 bookings that could stay where they are",
            (await PollAsync("07:01")).Hold
        );
        Restart();
        Assert.NotNull((await PollAsync("07:02")).Hold);
        await AssertPlacesAsync("b t1 gen1 10:15, c t1 gen1 12:15");
        Assert.Single(await Hospital.BookingsAsync("x"));
        Assert.StartsWith("release-brake", Assert.Single(await Hospital.TasksAsync()));

        Assert.Null((await RunAsync("07:03", Release)).Hold);
        await AssertPlacesAsync("b t1 gen1 09:15, c t1 gen1 11:15");
        Assert.Empty(await Hospital.TasksAsync());
    }

    [Fact]
    public async Task Moves_that_a_disruption_forces_are_never_held()
    {
        (Settings["Scheduling:Brake:Share"], Settings["Scheduling:Brake:FreeMoves"]) = ("0", "0");
        await Hospital.BreakDownAsync("t1");
        Assert.Null((await SyncAsync("07:00")).Hold);
        await AssertPlacesAsync(MovedToT3);
    }

    [Fact]
    public async Task A_feed_that_suddenly_lacks_its_surgeons_is_not_believed_until_it_is_released()
    {
        await SyncAsync("07:00");
        await Task.WhenAll(
            (await Hospital.AllAsync("PractitionerRole")).Select(role => Hospital.DeleteAsync($"PractitionerRole/{role.Id}"))
        );
        await Hospital.EmergencyAsync("x", "07:01");
        var held = await SyncAsync("07:01");
        Assert.Equal(
            ("The EHR suddenly lacks 3 of its 3 PractitionerRole resources", 6),
            (held.Hold, held.Decision.Plan.Bookings.Count)
        );
        Assert.Null((await RunAsync("07:02", Release)).Hold);
        Assert.Null((await SyncAsync("07:03")).Hold);
    }

    [Fact]
    public async Task Searches_that_suddenly_find_nothing_hold_the_brake_until_they_recover()
    {
        await SyncAsync("07:00");
        Ehr.Fault = async call => call.IsSearch ? (await Ehr.PassAsync(call)).Finding(_ => []) : await Ehr.PassAsync(call);
        Assert.Equal("The EHR's searches suddenly find nothing", (await SyncAsync("07:01")).Hold);
        Ehr.Heal();
        Assert.Null((await SyncAsync("07:02")).Hold);
        await AssertPlacesAsync("a t1 gen1 08:15, e t2 orth1 10:45");
    }
}
