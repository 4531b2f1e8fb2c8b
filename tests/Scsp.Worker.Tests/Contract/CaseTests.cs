using Scsp.Core.Time;
using Scsp.Records.Facts;

namespace Scsp.Worker.Tests.Contract;

public class CaseTests : HospitalTest
{
    [Theory]
    [InlineData("stat", 60)]
    [InlineData("asap", 240)]
    [InlineData("urgent", 1440)]
    public async Task Priority_sets_the_deadline_and_the_case_gets_a_booked_Appointment(string priority, int minutes)
    {
        await Hospital.EmergencyAsync("x", "06:55", new { priority });
        var report = await SyncAsync("07:00");
        Assert.Equal(Moment.Floor(Hospital.At("06:55")) + minutes, report.View.Snapshot.Find(new("x"))!.Due);
        var booking = await Hospital.BookingAsync("x");
        Assert.Equal(
            ("booked", "patient-x", TimeSpan.FromHours(1)),
            (booking.Status, booking.Actor("Patient"), booking.End - booking.Start)
        );
    }

    [Theory]
    [InlineData(1, 30)]
    [InlineData(2, 90)]
    [InlineData(null, 365)]
    public async Task An_elective_is_due_by_its_category_from_its_local_date_of_listing(int? category, int days)
    {
        var extension = category is null
            ? null
            : new[] { new { url = $"{Extensions}/urgency-category", valueInteger = category } };
        await Hospital.ChangeAsync("ServiceRequest/a", new { extension, authoredOn = "2027-03-01" });
        Assert.Equal(Moment.Floor(Hospital.At($"00:00+{days}")), (await SyncAsync("07:00")).View.Snapshot.Find(new("a"))!.Due);
    }

    [Theory]
    [InlineData("status", "draft")]
    [InlineData("status", "completed")]
    [InlineData("category", "108252007")]
    [InlineData("doNotPerform", "true")]
    public async Task Only_an_active_surgical_order_is_a_case(string element, string value)
    {
        await SyncAsync("07:00");
        await Hospital.EmergencyAsync(
            "x",
            "07:00",
            element switch
            {
                "status" => new { status = value },
                "category" => new { category = new[] { Concept(value) } },
                _ => new { doNotPerform = true },
            }
        );
        await AssertNothingIsWrittenAsync(() => PollAsync("07:01"));
    }

    [Theory]
    [InlineData("PractitionerRole/role-gen2")]
    [InlineData("Practitioner/gen2/_history/7")]
    [InlineData("{base}/Practitioner/gen2")]
    public async Task A_performer_may_be_a_role_or_a_versioned_or_absolute_reference(string reference)
    {
        await Hospital.EmergencyAsync(
            "x",
            "04:00",
            new { performer = new[] { Ref(reference.Replace("{base}", Hospital.BaseUrl)) } }
        );
        await SyncAsync("04:00");
        Assert.Equal("gen2", (await Hospital.BookingAsync("x")).Surgeon);
    }

    [Fact]
    public async Task A_performer_on_another_server_is_not_ours_and_the_case_is_flagged_until_it_can_be_placed()
    {
        await Hospital.EmergencyAsync(
            "x",
            "07:00",
            new { performer = new[] { Ref("https://elsewhere.example/fhir/Practitioner/gen2") } }
        );
        await SyncAsync("07:00");
        Assert.Empty(await Hospital.BookingsAsync("x"));
        Assert.Equal(
            ["cannot-be-placed: The case cannot be placed: no active surgeon may operate on it."],
            await Hospital.TasksAsync()
        );
        await AssertNothingIsWrittenAsync(() => PollAsync("07:01"));

        await Hospital.ChangeAsync("ServiceRequest/x", new { performer = (object?)null });
        await PollAsync("07:02");
        Assert.Single(await Hospital.BookingsAsync("x"));
        Assert.Empty(await Hospital.TasksAsync());
    }

    [Theory]
    [InlineData(1.5, "h", 90)]
    [InlineData(null, null, 45)]
    public async Task Duration_is_the_orders_or_else_an_estimate(double? duration, string? durationUnit, int expected)
    {
        Settings[$"Hospital:Specialties:{General}:DefaultMinutes"] = "45";
        var occurrenceTiming = duration is null ? null : new { repeat = new { duration, durationUnit } };
        await Hospital.OrderAsync(
            "x",
            fields: new
            {
                priority = "stat",
                authoredOn = Hospital.At("07:00"),
                occurrenceTiming,
            }
        );
        await SyncAsync("07:00");
        var booking = await Hospital.BookingAsync("x");
        Assert.Equal(expected, (booking.End - booking.Start).TotalMinutes);
    }

    [Fact]
    public async Task A_bookings_own_length_wins_and_turnover_can_be_set_by_specialty()
    {
        Settings[$"Hospital:Specialties:{General}:CleanupMinutes"] = "30";
        await Hospital.MoveAsync("a", "08:15", minutes: 130);
        await SyncAsync("07:00");
        await AssertPlacesAsync("b t1 gen1 11:10, e t2 orth1 10:45");
    }

    [Theory]
    [InlineData("Appointment")]
    [InlineData("Procedure")]
    public async Task An_order_left_active_long_after_its_surgery_is_not_booked_again(string evidence)
    {
        await Hospital.EmergencyAsync("x", "09:00-20");
        var basedOn = new[] { Ref("ServiceRequest/x") };
        await (
            evidence == "Appointment"
                ? Hospital.AppointmentAsync(
                    "old",
                    "09:30-20",
                    60,
                    new
                    {
                        status = "fulfilled",
                        basedOn,
                        participant = new[] { Party("Location/t1") },
                    }
                )
                : Hospital.PutAsync(
                    "Procedure",
                    "old",
                    new
                    {
                        status = "completed",
                        basedOn,
                        subject = Ref("Patient/patient-x"),
                        performedDateTime = Hospital.At("09:30-20"),
                    }
                )
        );
        await SyncAsync("07:00");
        await SyncAsync("07:01");
        Assert.Empty(await Hospital.BookingsAsync("x"));
    }

    [Fact]
    public async Task A_patient_with_two_cases_is_never_in_two_places()
    {
        await Hospital.ChangeAsync("ServiceRequest/d", new { subject = Ref($"{Hospital.BaseUrl}/Patient/patient-a/_history/1") });
        await SyncAsync("07:00");
        await AssertPlacesAsync("a t1 gen1 08:15, d t2 orth1 09:45");
    }

    [Fact]
    public async Task An_unusable_resource_is_set_aside_with_its_reason_and_all_else_goes_on()
    {
        await Hospital.EmergencyAsync(
            "y",
            "07:00",
            new { occurrenceTiming = new { repeat = new { duration = 2, durationUnit = "a" } } }
        );
        await Hospital.EmergencyAsync("x", "07:00");
        var report = await SyncAsync("07:00");
        Assert.Equal(
            ["ServiceRequest/y: occurrenceTiming.repeat.duration has no unit of time from seconds to weeks"],
            report.View.SetAside.Select(aside => $"{aside.Key}: {aside.Reason}")
        );
        Assert.Single(await Hospital.BookingsAsync("x"));
        Assert.StartsWith(
            "cannot-be-placed: An order that may be urgent cannot be read",
            Assert.Single(await Hospital.TasksAsync())
        );
    }
}
