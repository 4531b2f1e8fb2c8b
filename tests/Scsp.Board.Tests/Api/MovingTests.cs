using Scsp.Worker.Commands;
using Scsp.Worker.Settings;

namespace Scsp.Board.Tests.Api;

public class MovingTests : BoardTest
{
    [Fact]
    public async Task An_insertion_is_previewed_written_as_one_revision_replayed_and_undone()
    {
        await StartAsync("Automatic");
        var (insertion, before) = (new { start = "2027-03-01T08:15", insert = true }, await AppointmentsAsync());
        await Service.DoAsync("POST /api/cases/b/arrived");
        var preview = await Service.DoAsync("POST /api/cases/b/move/preview", insertion);
        Assert.Equal(
            ["b 08:15", "a 10:15"],
            preview["changes"].Items().Select(change => $"{change["case"]} {change.Text("after.start")![11..16]}")
        );
        Assert.Equal(before, await AppointmentsAsync());

        await Service.DoAsync("POST /api/cases/b/move", insertion);
        Assert.Equal("10:15 08:15 12:15", await StartsAsync("a", "b", "c"));
        await using var explained = new StringWriter();
        var database = ScspSettings.DatabaseIn(SettingSources.Merge([.. AllSettings]));
        await ExplainCommand.RunAsync(database, "a", explained, TestContext.Current.CancellationToken);
        Assert.Contains("Gives way to a case that was moved by hand", $"{explained}");

        Assert.Equal(409, (await Service.SendAsync("POST /api/undo?action=another")).Status);
        await Service.DoAsync("POST /api/undo");
        Assert.Equal("08:15 10:15 12:15", await StartsAsync("a", "b", "c"));
        Assert.Equal("false", (await Service.CaseAsync("b")).Text("isPinned"));
        Assert.Equal(409, (await Service.SendAsync("POST /api/undo")).Status);
    }

    [Fact]
    public async Task Cases_of_different_lengths_swap_and_the_later_one_slips()
    {
        await Hospital.BookAsync("long", "t1", "gen1", "14:15", 180);
        await StartAsync("Approve");
        await Service.DoAsync("POST /api/cases/c/swap", new { with = "long", overrideReason = "The patient is here" });
        Assert.Equal("12:15 15:45", await StartsAsync("long", "c"));
        Assert.Empty(await Service.BoardAsync("options"));
    }

    [Fact]
    public async Task A_forecast_is_overridden_with_a_reason_and_then_stays_but_a_clash_never_is()
    {
        Settings["Hospital:RecoveryBeds"] = "2";
        Settings["Hospital:RecoveryMinutes"] = "60";
        await Hospital.BookAsync("f", "t3", "gen2", "15:00");
        await Hospital.SurgeonAsync("gen2", role: new { availableTime = Hours("14:00:00", "18:00:00") });
        await StartAsync("Automatic");
        var refused = await Service.SendAsync("POST /api/cases/f/move", new { start = "2027-03-01T08:30" });
        Assert.Equal(
            ["SurgeonAvailable true", "WithinAllowedTimes true", "WithinCapacity true"],
            refused.Json["violations"].Items().Select(broken => $"{broken["rule"]} {broken["mayOverride"]}").Order()
        );

        var clash = new
        {
            start = "2027-03-01T08:30",
            theatre = "t1",
            overrideReason = "Please",
        };
        Assert.Contains("TheatreFree", (await Service.SendAsync("POST /api/cases/f/move", clash)).Detail);
        await Service.DoAsync(
            "POST /api/cases/f/move",
            new { start = "2027-03-01T08:30", overrideReason = "Agreed with recovery" }
        );
        await Service.DoAsync("POST /api/replan");
        Assert.Equal("08:30 08:15 08:15", await StartsAsync("f", "a", "d"));
        Assert.StartsWith("One more recovery bed", Assert.Single(await Service.BoardAsync("statements")).Text("text"));
        Assert.Contains(await Service.AuditAsync(), entry =>
            entry.EndsWith("because: Agreed with recovery", StringComparison.Ordinal)
        );
        Assert.DoesNotContain("Agreed", string.Concat(await Hospital.AllAsync("Provenance")));

        static object[] Hours(string from, string to) => [new { availableStartTime = from, availableEndTime = to }];
    }

    [Fact]
    public async Task An_elective_at_three_in_the_morning_warns_and_every_place_on_offer_can_be_taken()
    {
        await StartAsync("Approve");
        var receipt = await Service.DoAsync("POST /api/cases/c/move", new { start = "2027-03-02T03:00" });
        Assert.Equal(
            "An elective would start at Tue 2 Mar 03:00, outside the hours of t1",
            receipt["warnings"]![0]!.Text("text")
        );

        await EmergencyAsync("x", "08:00");
        var places = (await Service.DoAsync("GET /api/cases/x/places")).Items();
        Assert.Equal(["t3 08:20", "t1 12:15"], places.Select(place => $"{place["theatre"]} {place.Text("start")![11..16]}"));
        foreach (var place in places)
        {
            var move = new
            {
                start = place.Text("start"),
                theatre = place.Text("theatre"),
                surgeon = place.Text("surgeon"),
            };
            await Service.DoAsync("POST /api/cases/x/move", move);
        }
    }

    [Fact]
    public async Task A_postponement_raises_a_call_and_its_undo_takes_back_the_time_that_others_had_moved_into()
    {
        Settings["Scheduling:Policy"] = "UC";
        Settings["Scheduling:Reactions:D5:R1"] = Settings["Scheduling:Reactions:D6:R0"] = "1";
        await StartAsync("Automatic");
        await Service.DoAsync("POST /api/cases/b/postpone");
        Assert.Equal(
            ["tell-patient: Tell the patient and gen1 that the surgery at 10:15 is postponed."],
            await Hospital.TasksAsync()
        );
        Assert.Equal("11:15", await StartsAsync("c"));

        await Service.DoAsync("POST /api/undo");
        Assert.Equal("10:15 12:15", await StartsAsync("b", "c"));
        Assert.Equal("booking-b", (await Hospital.BookingAsync("b")).Id);
        Assert.Empty(await Hospital.TasksAsync());
    }

    [Fact]
    public async Task A_large_change_from_the_time_last_given_is_a_call_to_tick_off()
    {
        await StartAsync("Automatic");
        await Service.DoAsync("POST /api/cases/c/move", new { start = "2027-03-01T13:00" });
        Assert.Empty(await Service.AttentionAsync());
        await Service.DoAsync("POST /api/cases/c/move", new { start = "2027-03-01T14:00" });
        var call = Assert.Single(await Service.BoardAsync("attention"));
        Assert.Equal("Tell the patient and gen1 that surgery is now at 14:00, and not 12:15", call.Text("text"));
        Assert.Equal([$"tell-patient: {call.Text("text")}."], await Hospital.TasksAsync());

        await Service.DoAsync("POST /api/cases/c/told");
        await Service.DoAsync("POST /api/cases/c/move", new { start = "2027-03-01T15:00" });
        Assert.Empty(await Service.AttentionAsync());
        await Service.DoAsync("POST /api/cases/c/move", new { start = "2027-03-01T15:30" });
        Assert.Equal(["tell-patient c"], await Service.AttentionAsync());
    }

    [Fact]
    public async Task A_call_is_closed_on_the_board_or_in_the_ehr()
    {
        await StartAsync("Approve");
        await Service.DoAsync("POST /api/cases/c/postpone");
        await Service.DoAsync("POST /api/cases/c/told");
        Assert.Equal("completed", Assert.Single(await Hospital.AllAsync("Task")).Status);

        await Service.DoAsync("POST /api/cases/e/postpone");
        Assert.Equal(["tell-patient e"], await Service.AttentionAsync());
        var open = Assert.Single(await Hospital.AllAsync("Task", "status=requested"));
        await Hospital.ChangeAsync($"Task/{open.Id}", new { status = "completed" });
        await PollAsync("07:01");
        Assert.Empty(await Service.AttentionAsync());
    }

    private async Task<string> StartsAsync(params string[] ids) =>
        string.Join(' ', (await Task.WhenAll(ids.Select(Hospital.PlaceAsync))).Select(place => place.Split(' ')[2]));
}
