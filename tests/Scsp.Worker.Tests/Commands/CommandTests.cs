using Scsp.Records.Facts;
using Scsp.Storage.Decisions;

namespace Scsp.Worker.Tests.Commands;

public class CommandTests : HospitalTest
{
    private const string Seven = "--now=2027-03-01T07:00:00+10:00";

    [Fact]
    public async Task Sync_prints_what_changed_and_why_and_explain_replays_it()
    {
        Settings["Scheduling:Policy"] = null;
        await Hospital.BreakDownAsync("t1");
        var sync = await ScspProcess.RunAsync(AllSettings, "sync", Seven);
        Assert.Equal((0, ""), (sync.ExitCode, sync.Errors.Trim()));
        Assert.Contains("ServiceRequest/b: t1 is out of use; moved to t3, 10:15", sync.Output);

        var explain = await ScspProcess.RunAsync([new("Storage:Directory", Folder)], "explain", "Appointment/booking-b");
        Assert.Equal(0, explain.ExitCode);
        Assert.Contains("ServiceRequest/b: t1 is out of use; moved to t3, 10:15", explain.Output);
        Assert.DoesNotContain("ServiceRequest/a", explain.Output);
        Assert.Contains("Replayed from its stored inputs: the same plan.", explain.Output);
    }

    [Fact]
    public async Task Random_reactions_replay_from_their_stored_seed()
    {
        Reactions.Clear();
        await SyncAsync("07:00");
        foreach (var minute in Enumerable.Range(1, 6))
        {
            await Hospital.EmergencyAsync($"x{minute}", $"07:0{minute}");
            await PollAsync($"07:0{minute}");
        }

        var log = new DecisionLog(Bound.Database);
        var decisions = await log.LatestAsync(6, null, Cancellation);
        Assert.Equal(6, decisions.DistinctBy(stored => stored.Outcome.Decision.Seed).Count());
        foreach (var stored in decisions)
        {
            Assert.Equal(
                stored.Outcome.Decision.Plan.Bookings,
                (await log.InputsAsync(stored.Id, Cancellation)).Decide().Plan.Bookings
            );
        }
    }

    [Fact]
    public async Task Check_says_what_would_be_set_aside_and_writes_nothing_anywhere()
    {
        await Task.WhenAll(
            Hospital.BreakDownAsync("t1"),
            Hospital.OrderAsync(
                "w",
                fields: new { extension = new[] { new { url = $"{Extensions}/notice", valueString = "soon" } } }
            )
        );
        await AssertNothingIsWrittenAsync(async () =>
        {
            var check = await ScspProcess.RunAsync(AllSettings, "check", Seven);
            Assert.Equal(0, check.ExitCode);
            Assert.Contains("3 theatres, 3 surgeons, 5 active orders, 5 bookings", check.Output);
            Assert.Contains("ServiceRequest/w: the notice extension is not a Duration", check.Output);
        });
        Assert.Empty(Directory.GetFiles(Folder));
    }

    [Fact]
    public async Task Check_ends_with_what_a_first_cycle_would_change_and_why_and_gives_the_same_as_json()
    {
        await Hospital.BreakDownAsync("t2");
        var text = await ScspProcess.RunAsync(AllSettings, "check", Seven);
        Assert.EndsWith("ServiceRequest/e: t2 is out of use; moved to t3, 10:45", text.Output.TrimEnd());
        var json = System.Text.Json.Nodes.JsonNode.Parse(
            (await ScspProcess.RunAsync(AllSettings, "check", Seven, "--json")).Output
        )!;
        Assert.Equal("t2 is out of use; moved to t3, 10:45", (string?)json["firstCycle"]!["changes"]![1]!["reason"]);
        Assert.False((bool)json["understood"]!["theatres"]![1]!["isInUse"]!);
    }

    [Fact]
    public async Task The_example_settings_work_as_they_stand_and_a_flag_beats_a_file()
    {
        var check = await ScspProcess.RunAsync(
            [],
            "check",
            "--settings",
            Path.Combine(Machine.Root, "appsettings.example.json"),
            $"--Fhir:BaseUrl={Hospital.BaseUrl}"
        );
        Assert.Equal((0, ""), (check.ExitCode, check.Errors.Trim()));
        Assert.Contains("mode Advise", check.Output);
    }

    [Fact]
    public async Task An_EHR_that_cannot_be_reached_gets_one_plain_line()
    {
        Settings["Fhir:BaseUrl"] = $"http://127.0.0.1:{Machine.FreePort()}/fhir";
        var sync = await ScspProcess.RunAsync(AllSettings, "sync");
        Assert.Equal(1, sync.ExitCode);
        Assert.Matches(
            @"^scsp: The EHR at \S+ cannot be reached \(.+\)\. Check Fhir:BaseUrl and the network\.$",
            sync.Errors.Trim()
        );
    }

    [Theory]
    [InlineData(2, "--now '2027-03-01T07:00' is not an instant with an offset", "sync", "--now", "2027-03-01T07:00")]
    [InlineData(2, "'--dry-run' is not an option", "sync", "--dry-run")]
    [InlineData(2, "Add --help", "sink")]
    [InlineData(1, "Hospital:TimeZone 'Mars' is not an IANA time zone", "serve", "--Hospital:TimeZone", "Mars")]
    public async Task Wrong_use_exits_2_and_a_wrong_setting_1(int code, string expected, params string[] arguments)
    {
        var run = await ScspProcess.RunAsync(AllSettings, arguments);
        Assert.Equal((code, ""), (run.ExitCode, run.Output.Trim()));
        Assert.Contains(expected, run.Errors);
    }
}
