using Scsp.Records.Facts;

namespace Scsp.Worker.Tests.Contract;

public class BookingTests : HospitalTest
{
    [Theory]
    [InlineData("arrived")]
    [InlineData("checked-in")]
    [InlineData("pending")]
    [InlineData("proposed")]
    public async Task Any_live_booking_holds_its_time_and_keeps_its_status_when_moved(string status)
    {
        await Hospital.ChangeAsync("Appointment/booking-b", new { status });
        await Hospital.MoveAsync("a", "09:00");
        await SyncAsync("07:00");
        await AssertPlacesAsync("b t1 gen1 11:00, c t1 gen1 13:00");
        Assert.Equal(status, (await Hospital.BookingAsync("b")).Status);
    }

    [Theory]
    [InlineData("PRISURG")]
    [InlineData(null)]
    public async Task The_surgeon_is_the_one_so_typed_or_else_the_only_surgeon(string? type)
    {
        await Hospital.SurgeonAsync("anaes", "394577000");
        await Hospital.ChangeAsync(
            "Appointment/booking-c",
            new
            {
                participant = new[]
                {
                    Party("Practitioner/anaes"),
                    Party("PractitionerRole/role-gen1", type),
                    Party("Location/t1"),
                },
            }
        );
        await SyncAsync("06:55");
        await Hospital.ChangeAsync("ServiceRequest/c", new { performer = new[] { Ref("Practitioner/gen2") } });
        await SyncAsync("07:00");
        var booking = await Hospital.BookingAsync("c");
        Assert.Equal(("anaes", "role-gen2"), (booking.Surgeon, booking.Actor("PractitionerRole")));
    }

    [Fact]
    public async Task A_booking_without_a_theatre_is_given_one_at_its_time()
    {
        await Hospital.ChangeAsync("Appointment/booking-b", new { participant = new[] { Party("Practitioner/gen1", "PPRF") } });
        await SyncAsync("07:00");
        await AssertPlacesAsync("b t1 gen1 10:15, c t1 gen1 12:15");
    }

    [Theory]
    [InlineData("Practitioner/gen1", "13:15")]
    [InlineData("Location/t1", "13:15")]
    [InlineData("Patient/patient-c", "13:00")]
    public async Task Another_commitment_blocks_its_time_and_is_never_changed(string actor, string expected)
    {
        await Hospital.AppointmentAsync("meeting", "12:00", 60, new { participant = new[] { Party(actor) } });
        var before = await Hospital.GetAsync("Appointment/meeting");
        await SyncAsync("07:00");
        await AssertPlacesAsync($"b t1 gen1 10:15, c t1 gen1 {expected}");
        Assert.Equal(before.ToJsonString(), (await Hospital.GetAsync("Appointment/meeting")).ToJsonString());
    }

    [Fact]
    public async Task A_clinic_visit_based_on_the_order_is_not_its_booking()
    {
        await Hospital.EmergencyAsync("x", "07:00");
        await Hospital.AppointmentAsync(
            "clinic",
            "15:00",
            30,
            new { basedOn = new[] { Ref("ServiceRequest/x") }, participant = new[] { Party("Location/clinic") } }
        );
        await SyncAsync("07:00");
        Assert.Equal(["clinic", "t3"], (await Hospital.BookingsAsync("x")).Select(booking => booking.Theatre).Order());
    }

    [Fact]
    public async Task A_second_booking_for_a_case_is_flagged_and_left_alone()
    {
        await Hospital.AppointmentAsync(
            "twin",
            "15:00",
            90,
            new
            {
                basedOn = new[] { Ref("ServiceRequest/c") },
                participant = new[] { Party("Location/t3"), Party("Practitioner/gen1") },
            }
        );
        await SyncAsync("07:00");
        Assert.Equal(
            ["records-disagree: A booking is left as it is, because its case has another booking too."],
            await Hospital.TasksAsync()
        );
    }

    [Fact]
    public async Task A_booking_that_a_person_moved_today_is_not_moved_back()
    {
        Reactions["D5"] = "R2";
        await SyncAsync("07:00");
        await Hospital.MoveAsync("c", "15:00");
        await PollAsync("07:05");
        Restart();
        await Hospital.ChangeAsync("ServiceRequest/a", new { status = "revoked" });
        await PollAsync("07:10");
        await AssertPlacesAsync("b t3 gen1 09:15, c t1 gen1 15:00");
    }

    [Fact]
    public async Task A_booking_that_a_person_moved_onto_another_wins()
    {
        await SyncAsync("07:00");
        await Hospital.MoveAsync("c", "10:45");
        await PollAsync("07:05");
        await AssertPlacesAsync("c t1 gen1 10:45, b t1 gen1 12:45");
    }

    [Theory]
    [InlineData("booked", false, "11:15")]
    [InlineData("booked", true, "11:15")]
    [InlineData("arrived", false, "08:15")]
    public async Task An_elective_comes_forward_an_hour_at_most_from_the_time_first_given_unless_the_patient_is_here(
        string status,
        bool loseDatabase,
        string expected
    )
    {
        Reactions["D5"] = "R1";
        await Hospital.ChangeAsync("Appointment/booking-c", new { status });
        await Hospital.ChangeAsync("Appointment/booking-b", new { status = "cancelled" });
        await SyncAsync("07:00");
        if (loseDatabase)
        {
            LoseDatabase();
        }

        await Hospital.ChangeAsync("ServiceRequest/a", new { status = "revoked" });
        await SyncAsync("07:10");
        await AssertPlacesAsync($"c t1 gen1 {expected}");
    }

    [Fact]
    public async Task A_case_with_nowhere_to_go_keeps_its_booking_and_is_flagged()
    {
        await Task.WhenAll(Hospital.BreakDownAsync("t1"), Hospital.BreakDownAsync("t3"));
        await SyncAsync("07:00");
        await AssertPlacesAsync("a t1 gen1 08:15");
        Assert.Equal(
            3,
            (await Hospital.TasksAsync()).Count(task => task.EndsWith("is out of use.", StringComparison.Ordinal))
        );

        await Hospital.OperateAsync("d", "08:15");
        await Hospital.ChangeAsync("Location/t1", new { status = "active" });
        await PollAsync("08:45");
        await AssertPlacesAsync("a t1 gen1 09:00, b t1 gen1 11:00");
        Assert.Empty(await Hospital.TasksAsync());
    }

    [Fact]
    public async Task A_case_that_cannot_be_placed_gives_up_its_time_rather_than_be_double_booked()
    {
        await Hospital.SurgeonAsync(
            "gen1",
            role: new { availableTime = new[] { new { availableStartTime = "08:00:00", availableEndTime = "12:30:00" } } }
        );
        await Task.WhenAll(Hospital.OperateAsync("a", "08:45"), Hospital.OperateAsync("d", "08:15"));
        await SyncAsync("09:00");
        await PollAsync("09:01");
        await AssertPlacesAsync("b t1 gen1 10:45");
        Assert.Equal("waitlist", (await Hospital.GetAsync("Appointment/booking-c")).Status);
        Assert.StartsWith("cannot-be-placed", Assert.Single(await Hospital.TasksAsync()));
    }

    [Fact]
    public async Task Tomorrows_list_is_planned_once_today_has_closed()
    {
        await Hospital.BookAsync("f", "t1", "gen2", "09:00+1");
        await Hospital.BreakDownAsync("t1");
        await SyncAsync("07:00");
        await AssertPlacesAsync("f t1 gen2 09:00+1");
        await PollAsync("18:00");
        Assert.Equal("t3", (await Hospital.BookingAsync("f")).Theatre);
    }
}
