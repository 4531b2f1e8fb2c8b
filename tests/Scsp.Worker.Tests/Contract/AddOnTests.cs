using Scsp.Records.Facts;

namespace Scsp.Worker.Tests.Contract;

public class AddOnTests : HospitalTest
{
    protected override async Task ArrangeAsync()
    {
        Reactions["D6"] = "R1";
        await Hospital.OrdinaryDayAsync();
        await Hospital.OrderAsync("never-agreed", fields: new { authoredOn = "2025-01-01" });
        await Hospital.OrderAsync("w", fields: new { extension = Notice(300) });
        await Hospital.ChangeAsync("ServiceRequest/c", new { status = "revoked" });
    }

    [Fact]
    public async Task An_order_whose_Appointment_is_on_the_waitlist_with_no_time_stops_no_cycle()
    {
        await Hospital.OrderAsync("listed", 60, new { extension = Notice(120) });
        var request = new
        {
            status = "waitlist",
            basedOn = new[] { Ref("ServiceRequest/listed") },
            participant = new[] { Party("Patient/patient-listed") },
        };
        await Hospital.PutAsync("Appointment", "request", request);
        Assert.NotNull((await SyncAsync("07:00")).View.Snapshot.Waiting.Find(new Core.Model.CaseId("listed")));
    }

    [Fact]
    public async Task Only_a_patient_who_agreed_is_proposed_with_notice_and_time_to_call()
    {
        await SyncAsync("07:00");
        Assert.Equal("w", Assert.Single(await Hospital.AllAsync("Appointment", "status=proposed")).Case);
        await AssertPlacesAsync("w t1 gen1 12:30");
        Assert.StartsWith(
            "call-add-on: Call the patient by 07:30 for surgery at 12:30",
            Assert.Single(await Hospital.TasksAsync())
        );
    }

    [Theory]
    [InlineData("proposed", "cancelled")]
    [InlineData("booked", "booked")]
    public async Task An_offer_lapses_when_its_notice_can_no_longer_be_given_unless_a_person_confirmed_it(
        string status,
        string expected
    )
    {
        await SyncAsync("07:00");
        var path = $"Appointment/{(await Hospital.BookingAsync("w")).Id}";
        await PollAsync("07:30");
        Assert.Equal("proposed", (await Hospital.GetAsync(path)).Status);
        await Hospital.ChangeAsync(path, new { status });
        await PollAsync("07:31");
        await PollAsync("07:32");
        Assert.Equal(
            [expected],
            (await Hospital.AllAsync("Appointment", "based-on=ServiceRequest/w")).Select(booking => booking.Status)
        );
        Assert.Empty(await Hospital.TasksAsync());
    }

    [Theory]
    [InlineData("Scheduling:AddOns", "false")]
    [InlineData("Hospital:ElectiveDays", "tue,wed")]
    public async Task Nobody_is_called_when_add_ons_are_off_or_it_is_not_an_elective_day(string setting, string value)
    {
        Settings[setting] = value;
        await SyncAsync("07:00");
        Assert.Empty(await Hospital.BookingsAsync("w"));
    }
}
