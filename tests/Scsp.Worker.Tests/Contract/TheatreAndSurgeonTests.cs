using Scsp.Records.Facts;

namespace Scsp.Worker.Tests.Contract;

public class TheatreAndSurgeonTests : HospitalTest
{
    private static readonly object OnlyGen2 = new { performer = new[] { Ref("Practitioner/gen2") } };

    [Theory]
    [InlineData("suspended", null, "t3")]
    [InlineData("inactive", null, "t3")]
    [InlineData("active", "C", "t3")]
    [InlineData("active", "K", "t3")]
    [InlineData("active", "O", "t1")]
    public async Task A_theatre_is_out_of_use_by_status_or_operational_status(string status, string? code, string expected)
    {
        await Hospital.ChangeAsync(
            "Location/t1",
            new
            {
                status,
                operationalStatus = code is null ? null : new { system = "http://terminology.hl7.org/CodeSystem/v2-0116", code },
            }
        );
        await SyncAsync("07:00");
        await AssertPlacesAsync($"a {expected} gen1 08:15, c {expected} gen1 12:15");
    }

    [Fact]
    public async Task A_deleted_theatre_is_out_of_use()
    {
        await SyncAsync("07:00");
        await Hospital.DeleteAsync("Location/t1");
        await SyncAsync("07:01");
        await AssertPlacesAsync("a t3 gen1 08:15");
    }

    [Fact]
    public async Task A_theatre_that_no_service_names_takes_any_specialty_and_another_room_takes_none()
    {
        await Hospital.PutAsync("Location", "a-ward", new { status = "active" });
        await Task.WhenAll(Hospital.TheatreAsync("t4"), Hospital.BreakDownAsync("t1"), Hospital.BreakDownAsync("t3"));
        await SyncAsync("07:00");
        await AssertPlacesAsync("a t4 gen1 08:15");
    }

    [Fact]
    public async Task A_concept_matches_on_any_of_its_codings()
    {
        var coding = new[]
        {
            new { system = "urn:local", code = "BONES" },
            new { system = "http://snomed.info/sct", code = Orthopaedic },
        };
        await Hospital.EmergencyAsync("x", "13:00", new { performerType = new { coding } });
        await Task.WhenAll(Hospital.OperateAsync("d", "08:15", "10:15"), Hospital.OperateAsync("e", "10:45", "12:45"));
        await SyncAsync("13:00");
        await AssertPlacesAsync("x t2 orth1 13:15");
    }

    [Fact]
    public async Task An_inactive_role_is_no_surgeon()
    {
        await Hospital.ChangeAsync("PractitionerRole/role-gen1", new { active = false });
        await Hospital.ChangeAsync("ServiceRequest/b", new { performer = (object?)null });
        await SyncAsync("07:00");
        await AssertPlacesAsync("b t1 gen2 10:15");
        Assert.Contains(await Hospital.TasksAsync(), task => task.Contains("no active surgeon may operate"));
    }

    [Theory]
    [InlineData(null, null, "06:00", "08:15")]
    [InlineData(null, null, "17:45", "08:15+1")]
    [InlineData("13:00:00", "17:00:00", "07:00", "13:15")]
    [InlineData("22:00:00", "06:00:00", "07:00", "22:15")]
    [InlineData("22:00:00", "06:00:00", "02:00", "02:15")]
    public async Task A_surgeon_works_their_local_hours_or_else_opening_hours(
        string? from,
        string? to,
        string now,
        string expected
    )
    {
        await Hospital.SurgeonAsync(
            "gen2",
            role: new { availableTime = from is null ? null : new[] { new { availableStartTime = from, availableEndTime = to } } }
        );
        await Hospital.EmergencyAsync("x", now, OnlyGen2);
        await Hospital.BreakDownAsync("t1");
        await Task.WhenAll("abcde".Select(id => Hospital.DeleteAsync($"Appointment/booking-{id}")));
        await SyncAsync(now);
        await AssertPlacesAsync($"x t3 gen2 {expected}");
    }

    [Fact]
    public async Task Days_of_the_week_count()
    {
        await Hospital.SurgeonAsync(
            "gen2",
            role: new { availableTime = new[] { new { daysOfWeek = (string[])["wed", "sun"], allDay = true } } }
        );
        await Hospital.EmergencyAsync("x", "07:00", OnlyGen2);
        await SyncAsync("07:00");
        Assert.Equal(Hospital.At("00:15+2"), (await Hospital.BookingAsync("x")).Start);
    }

    [Fact]
    public async Task Leave_given_as_dates_is_local_and_includes_its_last_day()
    {
        await Hospital.SurgeonAsync(
            "gen2",
            role: new
            {
                notAvailable = new[] { new { description = "Leave", during = new { start = "2027-02-20", end = "2027-03-01" } } },
            }
        );
        await Hospital.EmergencyAsync("x", "07:00", OnlyGen2);
        await SyncAsync("07:00");
        Assert.Equal(Hospital.At("00:15+1"), (await Hospital.BookingAsync("x")).Start);
    }

    [Fact]
    public async Task A_free_Slot_adds_time_to_a_surgeon()
    {
        await Hospital.SurgeonAsync("gen2", role: new { availableTime = (object?)null });
        await RosterAsync("PractitionerRole/role-gen2", "free", "05:00", "07:00");
        await Hospital.EmergencyAsync("x", "04:30", OnlyGen2);
        await SyncAsync("04:30");
        Assert.Equal(Hospital.At("05:15"), (await Hospital.BookingAsync("x")).Start);
    }

    [Theory]
    [InlineData("Practitioner/gen1", "11:00-9", "a t1 gen1 11:15")]
    [InlineData("Location/t1", "08:00", "a t3 gen1 08:15, c t1 gen1 12:15")]
    public async Task An_unavailable_Slot_takes_time_away_however_long_ago_it_began(string actor, string from, string expected)
    {
        await RosterAsync(actor, "busy-unavailable", from, "11:00");
        await SyncAsync("07:00");
        await AssertPlacesAsync(expected);
    }

    [Fact]
    public async Task A_booking_at_the_very_start_of_opening_hours_is_sound()
    {
        await Hospital.SurgeonAsync("gen1", role: new { availableTime = (object?)null });
        await Hospital.MoveAsync("a", "08:00");
        Assert.Empty((await SyncAsync("07:00")).Outcome.Changes);
    }

    private async Task RosterAsync(string actor, string status, string from, string to)
    {
        await Hospital.PutAsync("Schedule", "roster", new { actor = new[] { Ref(actor) } });
        await Hospital.PutAsync(
            "Slot",
            "dated",
            new
            {
                schedule = Ref("Schedule/roster"),
                status,
                start = Hospital.At(from),
                end = Hospital.At(to),
            }
        );
    }
}
