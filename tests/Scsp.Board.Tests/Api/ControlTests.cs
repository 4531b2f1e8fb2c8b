namespace Scsp.Board.Tests.Api;

public class ControlTests : BoardTest
{
    [Theory]
    [InlineData("Automatic", "2027-03-01T14:30")]
    [InlineData("Approve", "2027-03-01T04:30:00.000Z")]
    public async Task A_move_is_written_pinned_explained_and_can_be_taken_back(string mode, string start)
    {
        await StartAsync(mode);
        await Service.DoAsync("POST /api/cases/c/move", new { start, theatre = "t3" });
        await PollAsync("07:01");
        Assert.Equal("t3 gen1 14:30", await Hospital.PlaceAsync("c"));
        Assert.Equal("true", (await Service.CaseAsync("c")).Text("isPinned"));
        Assert.Equal(["c: Moved by hand to t3, 14:30, with gen1"], await Service.AuditAsync());
        Assert.Equal(["a user of this machine"], await ApproversAsync());
        var slot = await Hospital.GetAsync((await Hospital.BookingAsync("c"))["slot"]![0]!.Text("reference")!);
        Assert.Equal(("busy", Hospital.At("14:30")), (slot.Status, slot.Start));

        var revision = (await Service.DoAsync("GET /api/changes?case=c")).Items().Single();
        var change = revision["plan"]!["changes"]![0]!;
        Assert.Equal(
            ("by hand", "t1", "2027-03-01T14:30:00+10:00"),
            (revision.Text("policy"), change.Text("before.theatre"), change.Text("after.start"))
        );

        await Service.DoAsync("POST /api/cases/c/move", new { start = "2027-03-01T12:15", theatre = "t1" });
        Assert.Equal("t1 gen1 12:15", await Hospital.PlaceAsync("c"));
    }

    [Fact]
    public async Task A_move_that_breaks_a_rule_is_refused_with_the_rule_and_writes_nothing()
    {
        await StartAsync("Automatic");
        var before = await Hospital.VersionsAsync();
        foreach (
            var (id, theatre, surgeon, start, rules) in ((string, string, string, string, string)[])
                [
                    ("c", "t2", "gen1", "14:30", "TheatreEquipped"),
                    ("c", "t3", "gen2", "14:30", "SurgeonQualified"),
                    ("b", "t3", "gen1", "11:00", "SurgeonFree"),
                    ("c", "t1", "gen1", "11:30", "SurgeonFree TheatreFree"),
                    ("a", "t3", "gen1", "06:00", "NotInThePast WithinAllowedTimes"),
                ]
        )
        {
            var reply = await Service.SendAsync(
                $"POST /api/cases/{id}/move",
                new
                {
                    start = $"2027-03-01T{start}",
                    theatre,
                    surgeon,
                }
            );
            Assert.Equal(
                (422, rules),
                (reply.Status, string.Join(' ', reply.Json["violations"].Items().Select(broken => broken.Text("rule")).Order()))
            );
        }

        Assert.Equal(before, await Hospital.VersionsAsync());
        Assert.Equal(
            "c: Tried to move, and was refused: t2 is not equipped for this specialty (rule TheatreEquipped)",
            (await Service.AuditAsync())[0]
        );
    }

    [Fact]
    public async Task Trouble_elsewhere_does_not_stop_a_move_but_a_troubled_booking_keeps_its_time()
    {
        await StartAsync("Approve");
        await Hospital.BreakDownAsync("t1");
        await Service.DoAsync("POST /api/cases/c/move", new { start = "2027-03-01T12:15", theatre = "t3" });
        var reply = await Service.SendAsync("POST /api/cases/a/move", new { start = "2027-03-01T09:00", theatre = "t3" });
        Assert.Contains("SurgeonFree", reply.Detail);
    }

    [Fact]
    public async Task An_emergency_can_be_booked_by_hand_in_place_of_any_option()
    {
        await StartAsync("Approve");
        await EmergencyAsync("x", "07:30");
        Assert.Equal(409, (await Service.SendAsync("POST /api/cases/x/move", new { start = "2027-03-01T08:20" })).Status);
        await Service.DoAsync(
            "POST /api/cases/x/move",
            new
            {
                start = "2027-03-01T08:20",
                theatre = "t3",
                surgeon = "gen2",
            }
        );
        Assert.Equal(
            ("t3 gen2 08:20", "true"),
            (await Hospital.PlaceAsync("x"), (await Service.CaseAsync("x")).Text("isPinned"))
        );
        Assert.Empty(await Service.BoardAsync("options"));
    }

    [Theory]
    [InlineData(true, "t1 gen1 10:15")]
    [InlineData(false, "t1 gen1 09:30")]
    public async Task A_pin_holds_a_booking_until_it_is_taken_out(bool staysPinned, string expected)
    {
        (Settings["Scheduling:Policy"], Settings["Scheduling:Reactions:D3:R1a"], Settings["Scheduling:Reactions:D6:R0"]) = (
            "UC",
            "1",
            "1"
        );
        await StartAsync("Automatic");
        await Service.DoAsync("PUT /api/cases/b/pin");
        await Service.DoAsync($"{(staysPinned ? "PUT" : "DELETE")} /api/cases/b/pin");
        await Hospital.OperateAsync("a", "08:15", "09:00");
        await PollAsync("09:00");
        Assert.Equal(expected, await Hospital.PlaceAsync("b"));
    }

    [Fact]
    public async Task Only_an_elective_that_has_not_begun_is_postponed_and_its_order_stays_active()
    {
        await StartAsync("Automatic");
        await Hospital.OperateAsync("a", "08:15");
        await EmergencyAsync("x", "08:20");
        Assert.Contains("has begun", (await Service.SendAsync("POST /api/cases/a/postpone")).Detail);
        Assert.Contains("Only an elective", (await Service.SendAsync("POST /api/cases/x/postpone")).Detail);

        await Service.DoAsync("POST /api/cases/c/postpone");
        await PollAsync("08:25");
        Assert.Empty(await Hospital.BookingsAsync("c"));
        Assert.Equal(
            ("cancelled", "active"),
            ((await Hospital.GetAsync("Appointment/booking-c")).Status, (await Hospital.GetAsync("ServiceRequest/c")).Status)
        );
    }

    [Theory]
    [InlineData("confirm", "booked", "accepted")]
    [InlineData("decline", "cancelled", "needs-action")]
    public async Task An_add_on_is_confirmed_or_declined_once_and_its_task_closes(string answer, string status, string patient)
    {
        await StartWithAddOnAsync();
        Assert.Equal(["call-add-on w"], await Service.AttentionAsync());

        await Service.DoAsync($"POST /api/cases/w/{answer}");
        await PollAsync("07:01");
        var booking = Assert.Single(await Hospital.AllAsync("Appointment", "based-on=ServiceRequest/w"));
        Assert.Equal((status, patient), (booking.Status, booking["participant"]![0]!.Text("status")));
        Assert.Empty(await Hospital.TasksAsync());
        Assert.Equal(409, (await Service.SendAsync($"POST /api/cases/w/{answer}")).Status);
    }

    [Fact]
    public async Task What_if_is_shown_and_audited_and_not_written()
    {
        await StartAsync("Automatic");
        var before = await Hospital.VersionsAsync();
        var closure = await Service.DoAsync("POST /api/what-if/closure", new { theatre = "t1" });
        Assert.Equal(
            ["a t3", "b t3", "c t3"],
            closure["plan"]!["changes"].Items().Select(change => $"{change["case"]} {change.Text("after.theatre")}").Order()
        );

        var specialty = (await Service.BoardAsync("specialties")).Single(each => each.Text("name") == General).Text("id");
        var emergency = await Service.DoAsync(
            "POST /api/what-if/emergency",
            new
            {
                specialty,
                minutes = 120,
                withinMinutes = 60,
            }
        );
        Assert.Equal("gen2", Assert.Single(emergency["plan"]!["changes"].Items()).Text("after.surgeon"));

        await PollAsync("07:01");
        Assert.Equal(before, await Hospital.VersionsAsync());
        Assert.Equal(
            ["What if t1 closes now", "What if an emergency of 120 min arrives now, to start by 08:00"],
            await Service.AuditAsync()
        );
    }

    [Fact]
    public async Task Advise_mode_shows_advice_heeds_pins_and_refuses_every_write()
    {
        var before = await Hospital.VersionsAsync();
        await StartAsync("Advise");
        await EmergencyAsync("x", "07:30");
        Assert.Contains(
            "x",
            (await Service.DoAsync("GET /api/board"))["advice"]!["changes"].Items().Select(change => change.Text("case"))
        );
        await Service.DoAsync("PUT /api/cases/b/pin");
        foreach (
            var call in (string[])
                ["POST /api/cases/c/move", "POST /api/cases/c/postpone", "PUT /api/pause", "POST /api/options/any/accept"]
        )
        {
            Assert.Contains("Advise", (await Service.SendAsync(call, new { start = "2027-03-01T15:00" })).Detail);
        }

        Assert.Equal(before, await Hospital.VersionsAsync());
    }

    [Fact]
    public async Task A_revision_that_the_brake_holds_is_shown_and_can_be_released()
    {
        (Settings["Scheduling:Brake:Share"], Settings["Scheduling:Brake:FreeMoves"]) = ("0", "0");
        (Settings["Scheduling:Policy"], Settings["Scheduling:Reactions:D5:R1"], Settings["Scheduling:Reactions:D6:R0"]) = (
            "UC",
            "1",
            "1"
        );
        await StartAsync("Automatic");
        await Hospital.ChangeAsync("ServiceRequest/a", new { status = "revoked" });
        await PollAsync("07:05");
        Assert.Equal(["brake"], await Service.AttentionAsync());
        Assert.Contains("held", (await Service.DoAsync("GET /api/changes")).Items().Select(revision => revision.Text("status")));

        await Service.DoAsync("POST /api/brake/release");
        Assert.Equal("t1 gen1 09:15", await Hospital.PlaceAsync("b"));
        Assert.Empty(await Service.AttentionAsync());
    }
}
