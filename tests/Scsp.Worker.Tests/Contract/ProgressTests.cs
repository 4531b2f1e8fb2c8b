using Scsp.Records.Facts;

namespace Scsp.Worker.Tests.Contract;

public class ProgressTests : HospitalTest
{
    protected override async Task ArrangeAsync() => await (await Hospital.OrdinaryDayAsync()).OperateAsync("d", "08:15", "10:15");

    [Fact]
    public async Task An_Encounter_may_be_linked_by_its_order_and_surgery_under_way_is_never_moved()
    {
        await Hospital.OperateAsync(
            "a",
            "08:45",
            fields: new { appointment = (object?)null, basedOn = new[] { Ref("ServiceRequest/a") } }
        );
        await Hospital.BreakDownAsync("t1");
        await SyncAsync("09:00");
        await AssertPlacesAsync("a t1 gen1 08:15, b t3 gen1 10:45");
    }

    [Fact]
    public async Task A_ward_stay_is_not_surgery()
    {
        await Hospital.OperateAsync("b", "06:00", fields: new { location = new[] { new { location = Ref("Location/ward") } } });
        await Hospital.BreakDownAsync("t1");
        await SyncAsync("07:00");
        await AssertPlacesAsync("b t3 gen1 10:15");
    }

    [Theory]
    [InlineData(null, "10:45")]
    [InlineData("09:20", "10:15")]
    public async Task Times_come_from_the_theatres_own_period(string? left, string expected)
    {
        var period = FhirClient.Merge(
            FhirClient.Json(new { start = Hospital.At("08:45") }),
            new { end = left is null ? (DateTimeOffset?)null : Hospital.At(left) }
        );
        await Hospital.OperateAsync(
            "a",
            "19:00-1",
            fields: new
            {
                location = new object[]
                {
                    new { location = Ref("Location/ward") },
                    new { location = Ref("Location/t1"), period },
                },
            }
        );
        await SyncAsync("09:30");
        await AssertPlacesAsync($"b t1 gen1 {expected}");
    }

    [Fact]
    public async Task A_Procedures_period_counts_too()
    {
        var performedPeriod = new { start = Hospital.At("08:15"), end = Hospital.At("09:55") };
        await Hospital.PutAsync(
            "Procedure",
            "p",
            new
            {
                status = "completed",
                basedOn = new[] { Ref("ServiceRequest/a") },
                subject = Ref("Patient/patient-a"),
                performedPeriod,
            }
        );
        await SyncAsync("10:00");
        await AssertPlacesAsync("b t1 gen1 10:25");
        Assert.Empty(await Hospital.TasksAsync());
    }

    [Fact]
    public async Task A_booking_whose_start_has_passed_x_is_flagged_after_15_minutes()
    {
        await Hospital.EmergencyAsync("x", "08:25");
        await SyncAsync("08:25");
        await AssertPlacesAsync("a t1 gen1 08:15, b t1 gen1 10:15, x t3 gen2 08:40");
        Assert.Empty(await Hospital.TasksAsync());

        await PollAsync("08:30");
        Assert.StartsWith("not-charted: Surgery was to start at 08:15", Assert.Single(await Hospital.TasksAsync()));
        await Hospital.OperateAsync("a", "08:20");
        await PollAsync("08:31");
        Assert.Empty(await Hospital.TasksAsync());
    }

    [Fact]
    public async Task A_booking_behind_surgery_that_is_still_under_way_cannot_have_begun()
    {
        await Hospital.OperateAsync("a", "08:15");
        await SyncAsync("10:35");
        await AssertPlacesAsync("b t1 gen1 11:15, c t1 gen1 13:15");
    }

    [Fact]
    public async Task An_uncharted_case_stops_holding_the_theatre_once_the_next_has_begun()
    {
        await Hospital.OperateAsync("b", "10:15");
        await SyncAsync("10:40");
        await AssertPlacesAsync("a t1 gen1 08:15, c t1 gen1 12:15");
        Assert.StartsWith("not-charted", Assert.Single(await Hospital.TasksAsync()));
    }

    [Fact]
    public async Task An_Encounter_that_nobody_closed_ends_when_the_next_case_begins()
    {
        await Task.WhenAll(
            Hospital.OperateAsync("a", "08:15"),
            Hospital.OperateAsync("b", "10:15", "11:45"),
            Hospital.OperateAsync("e", "10:45")
        );
        await SyncAsync("11:55");
        await AssertPlacesAsync("c t1 gen1 12:15");
    }

    [Fact]
    public async Task Surgery_that_no_order_explains_still_takes_its_theatre()
    {
        await Hospital.OperateAsync("a", "07:00", fields: new { appointment = (object?)null });
        await SyncAsync("07:55");
        await AssertPlacesAsync("a t1 gen1 08:30");
    }
}
