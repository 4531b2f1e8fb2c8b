namespace Scsp.Board.Tests.Api;

public class StatementTests : BoardTest
{
    private static readonly string[] WrittenTypes = ["Appointment", "Slot", "Schedule", "Provenance", "Task", "List"];

    [Fact]
    public async Task A_case_begins_runs_on_and_ends_on_a_persons_word_which_gives_way_to_the_chart()
    {
        await StartAsync("Automatic");
        SetClock("08:30");
        await Service.DoAsync("POST /api/cases/a/began", new { at = "2027-03-01T08:25" });
        Assert.Equal("under-way 08:25 09:55 began", await ProgressAsync("a"));

        SetClock("09:50");
        await Service.DoAsync("POST /api/cases/a/needs-longer", new { minutes = 40 });
        Assert.Equal("under-way 08:25 10:30 began needs-longer", await ProgressAsync("a"));
        Assert.True((await Hospital.BookingAsync("b")).Start >= Hospital.At("11:00"));

        SetClock("10:20");
        await Service.DoAsync("POST /api/cases/a/ended");
        Assert.Equal("done 08:25 10:20 began ended", await ProgressAsync("a"));
        Assert.Empty(await Hospital.AllAsync("Encounter"));

        await Hospital.OperateAsync("a", "08:27");
        await PollAsync("10:21");
        Assert.Equal("done 08:27 10:20 ended", await ProgressAsync("a"));
        await Hospital.OperateAsync("a", "08:27", "10:18");
        await PollAsync("10:22");
        Assert.Equal("done 08:27 10:18", await ProgressAsync("a"));
        Assert.Equal(
            "a: The statement \"Surgery ended at 10:20\" gave way. The EHR has now charted this",
            (await Service.AuditAsync())[^1]
        );
    }

    [Fact]
    public async Task A_persons_word_does_not_change_how_a_hospital_that_charts_by_status_is_read()
    {
        await Hospital.ChangeAsync("Appointment/booking-d", new { status = "arrived" });
        await StartAsync("Automatic", "08:40");
        await Service.DoAsync("POST /api/cases/a/began", new { at = "2027-03-01T08:15" });
        Assert.Equal("under-way 08:15 10:15", await ProgressAsync("d"));
        Assert.Empty(await Hospital.TasksAsync());

        await Hospital.ChangeAsync("Appointment/booking-a", new { status = "fulfilled" });
        await PollAsync("09:45");
        Assert.Equal("done 08:15 09:45", await ProgressAsync("a"));
    }

    [Theory]
    [InlineData("Advise")]
    [InlineData("Approve")]
    public async Task A_closure_is_planned_round_by_every_worker_and_can_be_withdrawn(string mode)
    {
        await StartAsync(mode);
        var before = await AppointmentsAsync();
        var id = (await Service.DoAsync("POST /api/theatres/t1/closures", new { until = "2027-03-01T22:00" })).Text("id");

        var other = await AddWorkerAsync();
        await other.PollAsync();
        var board = await other.DoAsync("GET /api/board");
        var changes = (board["advice"] ?? board["options"]![0]!["plan"])!["changes"].Items();
        Assert.Equal(["t3", "t3", "t3"], changes.Select(change => change.Text("after.theatre")));
        var said = Assert.Single(board["statements"].Items());
        Assert.Equal(("t1 is closed until 22:00", "a user of this machine"), (said.Text("text"), said.Text("by")));

        await other.DoAsync($"DELETE /api/statements/{id}");
        await PollAsync("07:01");
        Assert.Empty((await Service.DoAsync("GET /api/board"))["day"]!["theatres"]![0]!["unavailable"].Items());
        Assert.Equal(before, await AppointmentsAsync());
    }

    [Fact]
    public async Task A_closure_gives_way_to_the_ehrs_and_an_absence_keeps_its_person_free_until_it_ends()
    {
        await StartAsync("Automatic");
        await Service.DoAsync("POST /api/theatres/t3/closures", new { until = "2027-03-01T12:00" });
        await Service.DoAsync("POST /api/people/orth1/absences", new { until = "2027-03-01T09:00" });
        Assert.True((await Hospital.BookingAsync("d")).Start >= Hospital.At("09:15"));

        await Hospital.BreakDownAsync("t3");
        await PollAsync("07:05");
        Assert.Equal(["person-away"], await KindsAsync());
        await PollAsync("09:00");
        Assert.Empty(await KindsAsync());
        await AssertNothingImaginedIsWrittenAsync();
    }

    [Fact]
    public async Task An_emergency_that_is_coming_holds_a_place_that_slips_with_time_until_its_order_takes_over()
    {
        Settings["Hospital:RecoveryBeds"] = "5";
        await StartAsync("Automatic", "07:50");
        var specialty = (await Service.CaseAsync("a")).Text("specialty");
        await Service.DoAsync(
            "POST /api/emergencies",
            new
            {
                specialty,
                minutes = 60,
                withinMinutes = 60,
            }
        );
        var held = (await Service.BoardAsync("statements")).Single()["held"]!;
        Assert.Equal("gen2", held.Text("surgeon"));
        var taking = await Service.SendAsync("POST /api/cases/a/move", new { start = "2027-03-01T08:15", theatre = "t3" });
        Assert.Contains("TheatreFree", taking.Detail);

        await PollAsync("08:16");
        Assert.Equal("2027-03-01T08:46:00+10:00", (await Service.BoardAsync("statements")).Single().Text("held.start"));
        await Hospital.EmergencyAsync("other", "08:17", new { performerType = Concept(Orthopaedic), priority = "urgent" });
        await PollAsync("08:17");
        Assert.Equal(["emergency-coming"], await KindsAsync());

        await EmergencyAsync("x", "08:18");
        Assert.Empty(await KindsAsync());
        Assert.StartsWith("t3 gen2 08:", await Hospital.PlaceAsync("x"));
        Assert.Matches("^x: .* gave way. Its order has arrived", (await Service.AuditAsync())[^1]);
        await AssertNothingImaginedIsWrittenAsync();
    }

    [Theory]
    [InlineData("arrived", "t1 gen1 08:15")]
    [InlineData("sent-for", "t1 gen1 10:15")]
    public async Task A_patient_who_has_arrived_may_go_early_unless_sent_for(string word, string expected)
    {
        Settings["Scheduling:Policy"] = "UC";
        Settings["Scheduling:Reactions:D5:R1"] = Settings["Scheduling:Reactions:D6:R0"] = "1";
        await StartAsync("Automatic");
        await Service.DoAsync($"POST /api/cases/b/{word}");
        await Hospital.ChangeAsync("ServiceRequest/a", new { status = "revoked" });
        await PollAsync("07:05");
        Assert.Equal(expected, await Hospital.PlaceAsync("b"));
        Assert.Equal("booked", (await Hospital.BookingAsync("b")).Status);
    }

    [Fact]
    public async Task What_cannot_be_so_is_refused_and_a_wrong_value_names_its_field()
    {
        await Hospital.OperateAsync("d", "08:15");
        await StartAsync("Advise", "08:30");
        (string Call, string? Body, int Status, string Cause)[] wrong =
        [
            ("theatres/t1/closures", """{"until":"2027-03-01T08:00"}""", 400, "until"),
            ("theatres/t1/closures", """{"until":"2028-03-01T08:00"}""", 400, "until"),
            ("theatres/t1/closures", """{"until":"noon"}""", 400, "until"),
            ("theatres/t1/closures", """{"until":5}""", 400, "until"),
            ("people/gen1/absences", """{"from":"2027-01-01T08:00","until":"2027-03-01T12:00"}""", 400, "from"),
            ("cases/a/began", """{"at":"2027-03-01T09:00"}""", 400, "at"),
            ("cases/d/ended", """{"at":"2027-03-01T08:10"}""", 400, "at"),
            ("cases/d/needs-longer", """{"minutes":0}""", 400, "minutes"),
            ("cases/c/move", """{"start":"2027-03-01T15:00","overrideReason":" "}""", 400, "overrideReason"),
            ("theatres/t1/closures", "{}", 400, "'until'"),
            ("theatres/t9/closures", """{"until":"2027-03-01T12:00"}""", 404, "no such theatre"),
            ("people/nobody/absences", """{"until":"2027-03-01T12:00"}""", 404, "no such person"),
            ("cases/c/ended", null, 409, "has not begun"),
            ("cases/d/began", null, 409, "has charted its start"),
            ("cases/d/sent-for", null, 409, "has begun"),
            ("cases/c/told", null, 409, "No call is owed"),
            ("undo", null, 409, "nothing to undo"),
        ];
        foreach (var (call, body, status, cause) in wrong)
        {
            var reply = await Service.SendAsync($"POST /api/{call}", body);
            Assert.Equal((call, body, status), (call, body, reply.Status));
            Assert.Contains(cause, cause.All(char.IsLetter) ? reply.Json["errors"]!.AsObject().Single().Key : reply.Detail);
        }

        Assert.Empty(await KindsAsync());
    }

    private async Task<List<string?>> KindsAsync() =>
        (await Service.BoardAsync("statements")).ConvertAll(said => said.Text("kind"));

    private async Task<string> ProgressAsync(string id)
    {
        var shown = await Service.CaseAsync(id);
        var times = $"{shown.Text("place.start")![11..16]} {shown.Text("place.end")![11..16]}";
        return $"{shown["progress"]} {times} {string.Join(' ', shown["said"].Items())}".Trim();
    }

    private async Task AssertNothingImaginedIsWrittenAsync()
    {
        var written = await Task.WhenAll(WrittenTypes.Select(type => Hospital.AllAsync(type)));
        Assert.All(written.SelectMany(all => all), resource =>
            Assert.DoesNotMatch("New emergency|statement:", resource.ToJsonString())
        );
    }
}
