using System.Text.Json.Nodes;

namespace Scsp.Board.Tests.Api;

/// <summary>
/// Dr gen2 has t3 each Wednesday morning, which holds two cases. With 20 days' notice the first is on 24 March.
/// </summary>
public class WeeksAheadTests : BoardTest
{
    private const string Session = "t3@2027-03-24T08:00+10:00";

    public WeeksAheadTests() => WeeklySession.AddTo(Settings);

    [Fact]
    public async Task It_is_off_until_it_is_turned_on()
    {
        Settings.Remove("Planning:Enabled");
        await StartAsync("Automatic");

        var reply = await Service.SendAsync("GET /api/weeks");

        Assert.Equal(409, reply.Status);
        Assert.Contains("Planning:Enabled", reply.Detail);
    }

    [Theory]
    [InlineData("Automatic")]
    [InlineData("Approve")]
    public async Task A_plan_writes_nothing_and_an_accepted_session_gets_proposed_Appointments_and_Tasks(string mode)
    {
        await StartWithAsync(mode, "v", "w", "x");
        Assert.Empty(await Hospital.BookingsAsync("v"));

        Assert.Equal("Offered 2 dates", (await OfferAsync()).Json.Text("text"));

        Assert.Equal("t3 gen2 08:15+23", await Hospital.PlaceAsync("v"));
        Assert.Equal("t3 gen2 09:45+23", await Hospital.PlaceAsync("w"));
        Assert.Equal("proposed", (await Hospital.BookingAsync("v")).Status);
        Assert.Empty(await Hospital.BookingsAsync("x"));
        Assert.Contains(
            "offer-date: Offer the patient surgery on Wed 24 Mar 2027 at 08:15. Book the proposed Appointment to confirm, "
                + "or cancel it to decline. Unanswered, it lapses on Thu 4 Mar at 07:00.",
            await Hospital.TasksAsync()
        );
        Assert.Equal("proposed", await StageAsync("v"));
        Assert.Empty(await Service.AttentionAsync());
        Assert.NotEmpty(await ApproversAsync());
    }

    [Fact]
    public async Task In_Advise_nothing_is_offered()
    {
        await StartWithAsync("Advise", "v");

        Assert.Equal(409, (await OfferAsync()).Status);
        Assert.Empty(await Hospital.BookingsAsync("v"));
    }

    [Fact]
    public async Task An_offer_is_made_once_however_often_it_is_asked_for()
    {
        await StartWithAsync("Automatic", "v", "w");
        await OfferAsync("v");

        Assert.Equal(409, (await OfferAsync("v")).Status);
        Assert.Equal(
            "Offered 1 date of 2. For the rest, the patient no longer waits for a date",
            (await OfferAsync()).Json.Text("text")
        );
        Assert.Single(await Hospital.BookingsAsync("v"));
    }

    [Theory]
    [InlineData("leave", "the surgeon is no longer free")]
    [InlineData("long leave", "the surgeon is no longer free")]
    [InlineData("closure", "the session is no longer as it was")]
    [InlineData("full list", "the list has filled up")]
    [InlineData("patient's visit", "the patient is not available that day")]
    [InlineData("death", "the record says that the patient has died")]
    [InlineData("revoked", "the patient no longer waits for a date")]
    public async Task What_has_happened_since_the_plan_was_made_stops_an_offer(string news, string why)
    {
        await StartWithAsync("Automatic", "v");
        await (
            news switch
            {
                "leave" => AwayAsync("Practitioner/gen2"),
                "long leave" => Hospital.AppointmentAsync("leave", "00:00+14", 14 * 1440, With("Practitioner/gen2")),
                "closure" => AwayAsync("Location/t3"),
                "full list" => Hospital.BookAsync("z", "t3", "gen2", "08:15+23", 180),
                "patient's visit" => Hospital.AppointmentAsync("scan", "14:00+23", 30, With("Patient/patient-v")),
                "death" => Hospital.PutAsync("Patient", "patient-v", new { deceasedBoolean = true }),
                _ => Hospital.ChangeAsync("ServiceRequest/v", new { status = "revoked" }),
            }
        );

        var reply = await OfferAsync("v");

        Assert.Equal($"No date was offered, because {why}. Plan again.", reply.Detail);
        Assert.Empty(await Hospital.BookingsAsync("v"));
    }

    [Theory]
    [InlineData("Practitioner/an1", 409)]
    [InlineData("Device/r1", 409)]
    [InlineData("Location/recovery", 409)]
    [InlineData("Practitioner/orth1", 200)]
    public async Task An_offer_is_stopped_by_the_loss_of_what_its_case_needs_and_by_no_other(string lost, int status)
    {
        (Settings["Hospital:ScheduleAnaesthetists"], Settings["Hospital:RecoveryBeds"]) = ("true", "1");
        (Settings["Hospital:Equipment:robot:TurnaroundMinutes"], Settings["Hospital:RecoveryLocation"]) = ("10", "recovery");
        await Hospital.SurgeonAsync("an1", "394577000");
        await Hospital.PutAsync("Device", "r1", new { type = Concept("robot") });
        await Hospital.PutAsync("Location", "recovery", new { name = "Recovery" });
        await WeeklySession.ListAsync(Hospital, "v");
        await Hospital.ChangeAsync(
            "ServiceRequest/v",
            new { code = Concept("80146002"), orderDetail = new[] { Concept("robot") } }
        );
        await StartWithAsync("Automatic");
        await AwayAsync(lost);

        var reply = await OfferAsync("v");

        Assert.Equal((status, status == 200 ? 1 : 0), (reply.Status, (await Hospital.BookingsAsync("v")).Count));
        Assert.Equal(status == 409, reply.Json.ToJsonString().Contains("that the case needs", StringComparison.Ordinal));
    }

    [Fact]
    public async Task An_offer_whose_time_was_taken_gets_another_in_its_session()
    {
        await StartWithAsync("Automatic", "v");
        await Hospital.BookAsync("z", "t3", "gen2", "08:15+23", 60);

        await OfferAsync("v");

        Assert.Equal("t3 gen2 09:45+23", await Hospital.PlaceAsync("v"));
    }

    [Fact]
    public async Task A_confirmed_date_stands_and_its_Task_is_closed()
    {
        await StartWithAsync("Automatic", "v");
        await OfferAsync("v");

        await Service.DoAsync("POST /api/cases/v/confirm");
        await PollAsync("07:00+4");

        Assert.Equal("booked", (await Hospital.BookingAsync("v")).Status);
        Assert.Empty(await OfferTasksAsync());
        Assert.Equal("promised 2027-03-24", Outcome(await PlanAsync(), "v"));
    }

    [Fact]
    public async Task An_unanswered_offer_keeps_one_Task_for_its_days_and_then_lapses_and_frees_its_time()
    {
        await StartWithAsync("Automatic", "v");
        await OfferAsync("v");
        var slot = (await Hospital.BookingAsync("v"))["slot"]![0]!.Text("reference")!;

        await PollAsync("06:59+3");
        Assert.Single(await Hospital.AllAsync("Task", "code=offer-date"));
        Assert.Single(await Hospital.BookingsAsync("v"));

        await PollAsync("07:00+3");
        Assert.Empty(await Hospital.BookingsAsync("v"));
        Assert.Empty(await OfferTasksAsync());
        Assert.Equal("free", Assert.Single(await Hospital.AllAsync("Slot", $"_id={slot.Split('/')[1]}")).Status);
    }

    [Theory]
    [InlineData("accepted", "07:00+4", 1)]
    [InlineData("declined", "07:05", 0)]
    public async Task The_patients_own_answer_in_the_EHR_is_heeded(string answer, string later, int bookings)
    {
        await StartWithAsync("Automatic", "v");
        await OfferAsync("v");
        var offer = await Hospital.BookingAsync("v");
        offer["participant"]![0]!["status"] = answer;
        await Hospital.ChangeAsync($"Appointment/{offer.Id}", new { participant = offer["participant"] });

        await PollAsync(later);

        Assert.Equal(bookings, (await Hospital.BookingsAsync("v")).Count);
    }

    [Fact]
    public async Task A_declined_date_goes_to_the_next_patient_without_anyone_asking_for_a_plan()
    {
        await StartWithAsync("Automatic", "v", "w", "x");
        await OfferAsync();

        await Service.DoAsync("POST /api/cases/v/decline");

        await Machine.UntilAsync(async () => Outcome(await WeeksAsync(), "x") == "offered 2027-03-24", () => "a new plan");
        Assert.Equal("offered 2027-03-31", Outcome(await WeeksAsync(), "v"));
    }

    [Fact]
    public async Task A_patient_whose_confirmed_date_is_postponed_comes_first_in_the_next_plan()
    {
        await StartWithAsync("Automatic", "v");
        await OfferAsync("v");
        await Service.DoAsync("POST /api/cases/v/confirm");

        await Service.DoAsync("POST /api/cases/v/postpone");

        Assert.StartsWith("Postponed from Wed 24 Mar", Patient(await PlanAsync(), "v").Text("reason"));
    }

    [Fact]
    public async Task A_booking_that_cannot_stand_is_replaced_and_never_doubled()
    {
        await Hospital.BookAsync("z", "t3", "gen2", "08:15+23", 60);
        await AwayAsync("Practitioner/gen2");
        await StartWithAsync("Automatic");
        Assert.Null(await StageAsync("z"));

        await Service.DoAsync("POST /api/weeks/offers", new { session = "t3@2027-03-31T08:00+10:00" });

        Assert.Equal("t3 gen2 08:15+30", await Hospital.PlaceAsync("z"));
        Assert.Equal("proposed", await StageAsync("z"));
    }

    private static object With(string actor) => new { participant = new[] { Party(actor) } };

    private static JsonNode Patient(JsonNode weeks, string id) =>
        weeks["plan"]!["patients"].Items().Single(patient => patient.Text("id") == id);

    private static string Outcome(JsonNode weeks, string id) => $"{Patient(weeks, id)["verdict"]} {Patient(weeks, id)["date"]}";

    private async Task StartWithAsync(string mode, params string[] waiting)
    {
        await WeeklySession.ListAsync(Hospital, waiting);
        await StartAsync(mode);
        await PlanAsync();
    }

    private Task<JsonNode> WeeksAsync() => Service.DoAsync("GET /api/weeks");

    private async Task<JsonNode> PlanAsync()
    {
        Assert.Equal(202, (await Service.SendAsync("POST /api/weeks/plan")).Status);
        await Machine.UntilAsync(async () => (await WeeksAsync()).Text("isPlanning") == "false", () => "the plan");
        var weeks = await WeeksAsync();
        Assert.Null(weeks.Text("failure"));
        return weeks;
    }

    private Task<Reply> OfferAsync(params string[] cases) =>
        Service.SendAsync("POST /api/weeks/offers", new { session = Session, cases = cases.Length == 0 ? null : cases });

    private async Task<string?> StageAsync(string id) => (await WeeksAsync()).Text($"progress.{id}.stage");

    private async Task<List<string>> OfferTasksAsync() =>
        (await Hospital.TasksAsync()).FindAll(task => task.StartsWith("offer-date", StringComparison.Ordinal));

    private async Task AwayAsync(string actor)
    {
        await Hospital.PutAsync("Schedule", "diary", new { actor = new[] { Ref(actor) } });
        var (start, end) = (Hospital.At("00:00+23"), Hospital.At("00:00+24"));
        await Hospital.PutAsync(
            "Slot",
            "away",
            new
            {
                schedule = Ref("Schedule/diary"),
                status = "busy-unavailable",
                start,
                end,
            }
        );
    }
}
