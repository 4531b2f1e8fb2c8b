using System.Text.Json.Nodes;

namespace Scsp.Board.Tests.Api;

public class ApprovalTests : BoardTest
{
    [Theory]
    [InlineData("balanced")]
    [InlineData("UC")]
    public async Task Options_differ_have_costs_and_change_no_appointment_until_one_is_accepted(string policy)
    {
        Settings["Scheduling:Policy"] = policy;
        var before = await AppointmentsAsync();
        await StartAsync("Approve");
        await EmergencyAsync("x", "07:50");

        var options = await Service.BoardAsync("options");
        Assert.InRange(options.Count, 2, 3);
        Assert.Equal("Recommended", options[0].Text("title"));
        Assert.Distinct(
            options.Select(option =>
                string.Join(' ', option["plan"]!["changes"].Items().Select(change => change["after"]!.ToJsonString()))
            )
        );
        Assert.All(options, option => Assert.NotEmpty(option["plan"]!["costs"].Items()));
        Assert.Equal(before, await AppointmentsAsync());

        await Service.DoAsync($"POST /api/options/{options[1]["id"]}/accept");
        await AssertWrittenAsync(options[1]);
        Assert.Equal(["a user of this machine"], await ApproversAsync());
        Assert.Empty(await Service.BoardAsync("options"));
    }

    [Fact]
    public async Task Explain_replays_an_accepted_option_and_a_move_by_hand_and_no_option_that_was_withdrawn()
    {
        await StartAsync("Approve");
        await EmergencyAsync("x", "07:50");
        await Service.DoAsync($"POST /api/options/{(await Service.BoardAsync("options"))[^1]["id"]}/accept");
        await Service.DoAsync("POST /api/cases/x/move", new { start = "2027-03-01T21:00" });

        var (_, output, _) = await ScspProcess.RunAsync(AllSettings, "explain", "x");
        Assert.Equal(
            Enumerable.Repeat("Replayed from its stored inputs: the same plan.", 2),
            output.Split('\n').Where(line => line.StartsWith("Replayed", StringComparison.Ordinal))
        );
    }

    [Fact]
    public async Task An_option_lasts_through_the_time_allowed_and_unrelated_news_and_no_longer()
    {
        await StartAsync("Approve");
        await Hospital.OperateAsync("a", "08:15");
        await Hospital.OperateAsync("d", "08:15");
        await EmergencyAsync("x", "09:00");
        var option = (await Service.BoardAsync("options"))[0];

        await Hospital.OperateAsync("d", "08:15", "09:04");
        await PollAsync("09:05");
        Assert.Equal(option.Text("id"), (await Service.BoardAsync("options"))[0].Text("id"));

        SetClock("09:06");
        Assert.Equal(409, (await Service.SendAsync($"POST /api/options/{option["id"]}/accept")).Status);
        Assert.Empty(await Hospital.BookingsAsync("x"));
    }

    [Theory]
    [InlineData("its theatre breaks down")]
    [InlineData("another emergency arrives")]
    [InlineData("its order is revoked")]
    [InlineData("a clinic takes its surgeon")]
    public async Task An_option_that_events_have_overtaken_is_refused_even_before_the_next_poll(string news)
    {
        await StartAsync("Approve");
        await EmergencyAsync("x", "07:50");
        var option = (await Service.BoardAsync("options"))[0];
        var place = option["plan"]!["changes"].Items().Single(change => change.Text("case") == "x")["after"]!;
        await (
            news switch
            {
                "its theatre breaks down" => Hospital.BreakDownAsync(place.Text("theatre")!),
                "another emergency arrives" => Hospital.EmergencyAsync("y", "07:50"),
                "its order is revoked" => Hospital.ChangeAsync("ServiceRequest/x", new { status = "revoked" }),
                _ => Hospital.AppointmentAsync(
                    "clinic",
                    "08:00",
                    30,
                    new { participant = new[] { Party($"Practitioner/{place["surgeon"]}") } }
                ),
            }
        );
        var before = await AppointmentsAsync();

        var reply = await Service.SendAsync($"POST /api/options/{option["id"]}/accept");
        Assert.Equal((409, "https://scsp.example/problems/overtaken"), (reply.Status, reply.Json.Text("type")));
        Assert.Equal(before, await AppointmentsAsync());
        Assert.DoesNotContain(option.Text("id"), (await Service.BoardAsync("options")).Select(offered => offered.Text("id")));
    }

    [Fact]
    public async Task Of_two_coordinators_on_two_workers_only_one_is_obeyed()
    {
        await StartAsync("Approve");
        var other = await AddWorkerAsync();
        await EmergencyAsync("x", "07:50");
        await other.PollAsync();
        var options = await other.BoardAsync("options");

        var replies = await Task.WhenAll(
            Service.SendAsync($"POST /api/options/{options[0]["id"]}/accept"),
            other.SendAsync($"POST /api/options/{options[1]["id"]}/accept")
        );
        Assert.Equal([200, 409], replies.Select(reply => reply.Status).Order());
        await AssertWrittenAsync(options[replies[0].Status == 200 ? 0 : 1]);
    }

    [Fact]
    public async Task An_acceptance_whose_reply_is_lost_is_written_once_and_reported_as_done()
    {
        using var faulty = new FaultyEhr(Hospital.BaseUrl);
        Settings["Fhir:BaseUrl"] = faulty.BaseUrl;
        await StartAsync("Approve");
        await EmergencyAsync("x", "07:50");
        var option = (await Service.BoardAsync("options"))[0];
        var lost = faulty.Next(
            1,
            call => call.IsWrite,
            async call =>
            {
                await faulty.PassAsync(call);
                return EhrAnswer.Dropped;
            }
        );

        await Service.DoAsync($"POST /api/options/{option["id"]}/accept");
        Assert.True(lost.IsCompleted);
        await AssertWrittenAsync(option);
        Assert.Single(await ApproversAsync());
    }

    [Fact]
    public async Task An_emergency_that_waits_for_approval_is_escalated_until_it_is_booked()
    {
        await StartAsync("Approve");
        await EmergencyAsync("x", "07:30");
        await PollAsync("07:34");
        Assert.Equal(["unbooked x"], await Service.AttentionAsync());
        Assert.Empty(await Hospital.TasksAsync());

        await PollAsync("07:35");
        Assert.Equal(["escalated x"], await Service.AttentionAsync());
        var task = Assert.Single(await Hospital.AllAsync("Task", "status=requested"));
        Assert.Equal(
            ("stat", "The case must start by 08:30, and its booking is waiting for approval."),
            (task.Text("priority"), task.Text("description"))
        );

        await Service.DoAsync($"POST /api/options/{(await Service.BoardAsync("options"))[0]["id"]}/accept");
        Assert.Empty(await Service.AttentionAsync());
        Assert.Empty(await Hospital.TasksAsync());
    }

    [Fact]
    public async Task Rejecting_writes_no_booking_escalates_the_emergency_at_once_and_can_be_undone()
    {
        await StartAsync("Approve");
        await EmergencyAsync("x", "07:30");
        var id = (await Service.BoardAsync("options"))[0].Text("id");

        await Service.DoAsync($"POST /api/options/{id}/reject");
        await PollAsync("07:31");
        Assert.Empty(await Service.BoardAsync("options"));
        Assert.Equal(409, (await Service.SendAsync($"POST /api/options/{id}/accept")).Status);
        Assert.Empty(await Hospital.BookingsAsync("x"));
        Assert.Equal(
            ["deadline-at-risk: The case must start by 08:30, and the options for booking it were rejected."],
            await Hospital.TasksAsync()
        );
        Assert.Equal("rejected", (await Service.DoAsync("GET /api/changes")).Items().Single().Text("status"));

        await Service.DoAsync("POST /api/replan");
        Assert.NotEmpty(await Service.BoardAsync("options"));
    }

    [Fact]
    public async Task A_cancellation_waits_for_approval_too()
    {
        await StartAsync("Approve");
        await Hospital.ChangeAsync("ServiceRequest/c", new { status = "revoked" });
        await PollAsync("07:10");
        Assert.Equal(
            ("booked", "to-cancel"),
            ((await Hospital.BookingAsync("c")).Status, (await Service.CaseAsync("c")).Text("progress"))
        );

        await Service.DoAsync($"POST /api/options/{(await Service.BoardAsync("options"))[0]["id"]}/accept");
        Assert.Empty(await Hospital.BookingsAsync("c"));
    }

    [Fact]
    public async Task A_booking_whose_time_passes_in_a_broken_theatre_is_still_offered_a_place()
    {
        await StartAsync("Approve");
        await Hospital.BreakDownAsync("t1");
        await PollAsync("07:55");
        await PollAsync("08:20");
        var changes = (await Service.BoardAsync("options"))[0]["plan"]!["changes"].Items();
        Assert.Equal("t3", changes.Single(change => change.Text("case") == "a").Text("after.theatre"));
    }

    [Fact]
    public async Task Sync_changes_no_booking_and_leaves_its_options_for_the_board()
    {
        await Hospital.EmergencyAsync("x", "07:50");
        var before = await AppointmentsAsync();
        Settings["Scheduling:Mode"] = "Approve";
        var (exitCode, output, _) = await ScspProcess.RunAsync(AllSettings, "sync", "--now", $"{Hospital.At("07:50"):O}");
        Assert.Equal(0, exitCode);
        Assert.Contains("would change", output);
        Assert.Equal(before, await AppointmentsAsync());

        await StartAsync("Approve", "07:52");
        var option = (await Service.BoardAsync("options"))[0];
        Assert.All(option["plan"]!["changes"].Items(), change => Assert.Contains(change.Text("reason")!, output));
    }

    [Fact]
    public async Task A_pause_holds_on_every_worker_works_while_the_ehr_is_down_and_ends_with_writing()
    {
        using var faulty = new FaultyEhr(Hospital.BaseUrl);
        Settings["Fhir:BaseUrl"] = faulty.BaseUrl;
        await StartAsync("Automatic");
        faulty.Fault = _ => Task.FromResult(new EhrAnswer(403));
        await Service.DoAsync("PUT /api/pause");
        Assert.Equal("a user of this machine", (await Service.DoAsync("GET /api/status")).Text("pause.by"));

        faulty.Heal();
        var other = await AddWorkerAsync();
        await Hospital.EmergencyAsync("x", "07:00");
        await other.PollAsync();
        Assert.Empty(await Hospital.BookingsAsync("x"));
        Assert.NotEmpty(await other.BoardAsync("options"));

        await other.DoAsync("DELETE /api/pause");
        Assert.Single(await Hospital.BookingsAsync("x"));
        Assert.Equal(["Paused automatic writing", "Resumed automatic writing"], await Service.AuditAsync());
    }

    private async Task AssertWrittenAsync(JsonNode option)
    {
        foreach (var change in option["plan"]!["changes"].Items())
        {
            var after = change["after"]!;
            Assert.Equal(
                $"{after["theatre"]} {after["surgeon"]} {after.Text("start")![11..16]}",
                await Hospital.PlaceAsync(change.Text("case")!)
            );
        }
    }
}
