using System.Text.Json.Nodes;
using Scsp.Testing;

namespace Scsp.History.Tests;

public class CommandTests : LogTest
{
    [Fact]
    public async Task Evaluate_prints_its_figures_as_JSON()
    {
        var result = await JsonAsync([], "evaluate", Write($"{Weeks(4)}\n2027-03-01,T1,,,,90,NULL,NULL"));
        Assert.Equal(
            (120, 30.0, 122),
            ((int)result["cases"]!, (double)result["baselineMaeMinutes"]!, (int)result["skippedRows"]![0]!["line"]!)
        );
        Assert.InRange((double)result["modelMaeMinutes"]!, 0, 1);
    }

    [Fact]
    public async Task Replay_prints_the_log_beside_each_policy()
    {
        var results = (await JsonAsync([], "replay", Write(Weeks(1)), "--policies", "uc,UP1"))["results"]!.AsObject();
        Assert.Equal(
            ["logged 30", "unchanged 30", "UC 30", "UP1 30"],
            results.Select(run => $"{run.Key} {run.Value!["patientsTreated"]}")
        );
    }

    [Fact]
    public async Task Replay_writes_a_page_that_says_when_nothing_is_saved()
    {
        var page = Path.Combine(Folder, "replay.html");
        var log = Write("Date,Theatre,Procedure,Booked,Start,End\n2027-03-01,<T1>,Hernia,60,09:00,10:00");
        var result = await JsonAsync([], "replay", log, "--policies", "balanced", "--html", page);
        Assert.Equal("noneShown", (string?)result["savings"]!["balanced"]!["overtimeHours"]!["verdict"]);
        var html = await File.ReadAllTextAsync(page, TestContext.Current.CancellationToken);
        Assert.Contains("is not shown to save any overtime", html);
        Assert.Contains("&lt;T1&gt;", html);
    }

    [Fact]
    public async Task Report_filters_a_log_and_writes_a_page_and_a_table()
    {
        var page = Path.Combine(Folder, "report.html");
        var table = Path.Combine(Folder, "report.csv");
        string[] flags = ["--theatre", "t2", "--to", "2027-03-01", "--opens", "08:00", "--closes", "14:00"];
        var result = await JsonAsync([], ["report", Write(Weeks(1)), .. flags, "--html", page, "--csv", table]);

        // Patients are in from 08:15 to 10:15, from 10:35 to 12:35, and from 12:55 until after closing.
        Assert.Equal(120 + 120 + 65, (double)result["report"]!["total"]!["usedMinutes"]!);
        Assert.Contains(
            "3 cases and 1 list, 1 March 2027",
            await File.ReadAllTextAsync(page, TestContext.Current.CancellationToken)
        );
        Assert.StartsWith("all,All,3,1,360,305,0.8472,", File.ReadLines(table).ElementAt(1));
    }

    [Fact]
    public async Task A_filter_that_leaves_nothing_is_refused_with_the_names_that_there_are()
    {
        var (exitCode, _, errors) = await ScspProcess.RunAsync([], "history", "report", Write(Weeks(1)), "--theatre", "T9");
        Assert.Equal(1, exitCode);
        Assert.Contains("For --theatre it has 'T1', 'T2'", errors);
    }

    [Fact]
    public async Task A_wrong_map_is_wrong_use_and_an_ambiguous_date_is_a_failure()
    {
        var log = Write("Date,Duration\n01/02/2027,60");
        Assert.Equal(2, (await ScspProcess.RunAsync([], "history", "evaluate", log, "--map", "length")).ExitCode);
        var (exitCode, _, errors) = await ScspProcess.RunAsync([], "history", "evaluate", log);
        Assert.Equal(1, exitCode);
        Assert.Contains("--date-order", errors);
    }

    [Fact]
    public async Task An_import_counts_once_and_reaches_a_service_that_is_running()
    {
        var hospital = await TestHospital.OnMedplumAsync();
        hospital.MakeItNow("07:00");
        await Task.WhenAll(hospital.TheatreAsync("t1"), hospital.SurgeonAsync("gen1"));
        await hospital.BookAsync("a", "t1", "gen1", "09:00", minutes: 90);
        await hospital.ChangeAsync("ServiceRequest/a", new { code = new { text = "Repair of hernia" } });
        KeyValuePair<string, string?>[] settings = [.. hospital.Settings(), new("Storage:Directory", Folder)];
        await using var service = await ScspProcess.ServeAsync(settings);

        Assert.Equal(120, (int)(await JsonAsync(settings, "import", Write(Weeks(4))))["added"]!);
        await service.UntilAsync(
            async () => await hospital.BookingAsync("a") is var booking && (booking.End - booking.Start).TotalMinutes == 120,
            "the learned length"
        );

        var overlapping = await JsonAsync(settings, "import", Write(Weeks(5)));
        Assert.Equal((30, 150), ((int)overlapping["added"]!, (int)overlapping["stored"]!));
    }

    private static async Task<JsonNode> JsonAsync(KeyValuePair<string, string?>[] settings, params string[] arguments)
    {
        var (exitCode, output, errors) = await ScspProcess.RunAsync(settings, ["history", .. arguments, "--json"]);
        Assert.True(exitCode == 0, errors);
        return JsonNode.Parse(output)!;
    }
}
