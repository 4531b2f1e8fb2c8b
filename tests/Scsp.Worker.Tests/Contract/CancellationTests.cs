using Scsp.Records.Facts;

namespace Scsp.Worker.Tests.Contract;

public class CancellationTests : HospitalTest
{
    [Theory]
    [InlineData("ServiceRequest/c", "revoked", "cancelled")]
    [InlineData("ServiceRequest/c", "on-hold", "cancelled")]
    [InlineData("ServiceRequest/c", "entered-in-error", "cancelled")]
    [InlineData("Appointment/booking-c", "cancelled", "cancelled")]
    [InlineData("Appointment/booking-c", "noshow", "noshow")]
    public async Task A_cancelled_case_gives_up_its_booking_and_its_Slot(string path, string status, string expected)
    {
        await SyncAsync("07:00");
        await Hospital.ChangeAsync(path, new { status });
        await PollAsync("07:10");
        Assert.Equal(expected, (await Hospital.GetAsync("Appointment/booking-c")).Status);
        Assert.Equal(Hospital.At("12:15"), Assert.Single(await Hospital.AllAsync("Slot", "status=free")).Start);
    }

    [Fact]
    public async Task An_order_revoked_before_we_ever_looked_is_found_through_its_booking()
    {
        await Hospital.BookAsync("f", "t1", "gen1", "09:00+7");
        await Hospital.ChangeAsync("ServiceRequest/f", new { status = "revoked" });
        await SyncAsync("07:00");
        Assert.Equal("cancelled", (await Hospital.GetAsync("Appointment/booking-f")).Status);
    }

    [Fact]
    public async Task A_patient_who_cancelled_is_not_called_in_again_that_day_under_any_order()
    {
        Reactions["D6"] = "R1";
        await Hospital.ChangeAsync("ServiceRequest/c", new { extension = Notice(60) });
        await Hospital.OrderAsync("other", fields: new { extension = Notice(60), subject = Ref("Patient/patient-c") });
        await Hospital.ChangeAsync("Appointment/booking-c", new { status = "noshow" });
        await SyncAsync("07:00");
        Assert.Empty(await Hospital.AllAsync("Appointment", "status=proposed"));
    }

    [Fact]
    public async Task An_emergency_whose_booking_a_person_cancelled_is_flagged_and_not_booked_again()
    {
        await Hospital.EmergencyAsync("x", "07:00");
        await SyncAsync("07:00");
        await Hospital.ChangeAsync($"Appointment/{(await Hospital.BookingAsync("x")).Id}", new { status = "cancelled" });
        await PollAsync("07:01");
        Assert.Empty(await Hospital.BookingsAsync("x"));
        Assert.StartsWith("records-disagree", Assert.Single(await Hospital.TasksAsync()));
    }

    [Fact]
    public async Task An_emergency_that_comes_off_hold_is_booked_afresh()
    {
        await Hospital.EmergencyAsync("x", "07:00");
        foreach (var (status, now) in ((string, string)[])[("active", "07:00"), ("on-hold", "07:01"), ("active", "07:02")])
        {
            await Hospital.ChangeAsync("ServiceRequest/x", new { status });
            await PollAsync(now);
        }

        Assert.Equal(Hospital.At("07:17"), (await Hospital.BookingAsync("x")).Start);
    }

    [Fact]
    public async Task A_deleted_Appointment_frees_its_time_and_is_never_written_again()
    {
        await Hospital.EmergencyAsync("x", "07:00");
        await SyncAsync("07:00");
        var first = (await Hospital.BookingAsync("x")).Id;
        await Task.WhenAll(
            Hospital.DeleteAsync("Appointment/booking-b"),
            Hospital.DeleteAsync($"Appointment/{first}"),
            Hospital.BreakDownAsync("t1")
        );
        await PollAsync("07:05");
        await SyncAsync("07:06");
        Assert.Empty(await Hospital.BookingsAsync("b"));
        Assert.NotEqual(first, (await Hospital.BookingAsync("x")).Id);
        Assert.Equal(5, (await Hospital.AllAsync("Slot", "status=busy")).Count);
    }

    [Fact]
    public async Task A_booking_whose_order_was_deleted_stays_and_is_flagged()
    {
        await SyncAsync("07:00");
        await Hospital.DeleteAsync("ServiceRequest/b");
        await Hospital.MoveAsync("a", "09:00");
        await SyncAsync("07:05");
        await AssertPlacesAsync("b t1 gen1 10:15, a t1 gen1 12:15");
        Assert.Equal(
            ["records-disagree: A booking is left as it is, because its order has been deleted."],
            (await Hospital.TasksAsync()).Where(task => !task.StartsWith("tell-patient", StringComparison.Ordinal))
        );
    }
}
