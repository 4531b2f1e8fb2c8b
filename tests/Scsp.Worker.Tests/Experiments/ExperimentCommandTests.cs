using System.Text.Json.Nodes;
using Scsp.Records.Facts;
using Scsp.Simulation.Generation;
using Scsp.Simulation.Scenarios;
using Scsp.Worker.Settings;

namespace Scsp.Worker.Tests.Experiments;

public sealed class ExperimentCommandTests : IDisposable
{
    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("scsp-experiments-");

    public ExperimentCommandTests() =>
        File.WriteAllText(
            Day,
            ScenarioFile.ToJson(ScenarioGenerator.Generate(new GeneratorParameters { Days = 1, Scale = 0.15 }, seed: 1))
        );

    private string Day => In("day.json");

    public void Dispose() => _folder.Delete(recursive: true);

    [Fact]
    public async Task A_generated_day_with_limits_is_played_and_traced()
    {
        await SucceedAsync("generate", "--days", "1", "--scale", "0.15", "--limits", "--out", Day);
        var measures = JsonNode.Parse(
            await SucceedAsync("simulate", Day, "--policy", "up4", "--trace", In("trace.json"), "--json")
        )!;
        var surgeries = JsonNode.Parse(Read("trace.json"))!["surgeries"]!.AsArray();
        Assert.Equal((int)measures["patientsTreated"]!, surgeries.Count);
        Assert.Contains(surgeries, done => done!["resources"] is JsonArray { Count: > 0 });
    }

    [Fact]
    public async Task What_tune_writes_is_loaded_by_the_service_and_compared()
    {
        await SucceedAsync("tune", Day, "--policy", "UP4", "--iterations", "12", "--runs", "1", "--out", In("tuned.json"));
        var written = JsonNode.Parse(Read("tuned.json"))!["Scheduling"]!["Reactions"]!;
        var live = new ScspSettings(
            SettingSources.Merge([
                new("Fhir:BaseUrl", "https://ehr.example/fhir"),
                new("Hospital:TimeZone", "UTC"),
                .. SettingSources.ReadFile(new(In("tuned.json"))),
            ])
        );
        Assert.Equal("UP4", live.Engine.Settings.Policy);
        Assert.True(
            JsonNode.DeepEquals(written, System.Text.Json.JsonSerializer.SerializeToNode(live.Engine.Settings.Reactions))
        );

        var table = await SucceedAsync(
            "compare",
            Day,
            "--policies",
            "UC",
            "--settings",
            In("tuned.json"),
            "--seeds",
            "2",
            "--out",
            In("a.html"),
            "--out",
            In("a.csv")
        );
        Assert.Matches(@"day +UC +UP4 \(tuned\)\n +Utilisation \(h\) +\*?[\d.]+ ±", table);
        Assert.Contains("Each dot is a table of reaction probabilities", Read("a.html"));
        Assert.Contains("\nday,UP4 (tuned),overtimeHours,", Read("a.csv"));
    }

    [Fact]
    public async Task Exact_reports_its_best_plan_and_its_bound()
    {
        var day = JsonNode.Parse(await SucceedAsync("exact", Day, "--day", "0", "--objective", "patients", "--json"))!["days"]![
            0
        ]!;
        var booked = day["bookings"]!.AsArray().Count;
        Assert.NotEqual(0, booked);
        Assert.Equal((booked, booked, true), ((int)day["best"]!, (int)day["bound"]!, (bool)day["isOptimal"]!));
    }

    [Fact]
    public async Task A_case_that_is_left_untreated_is_named_with_the_reason()
    {
        var scenario = ScenarioFile.Load(Day) with { Limits = new() { Recovery = new(0, 60, []) } };
        await File.WriteAllTextAsync(Day, ScenarioFile.ToJson(scenario), TestContext.Current.CancellationToken);
        var (_, _, errors) = await ScspProcess.RunAsync([], "simulate", Day, "--policy", "UC");
        Assert.Contains(" was left untreated. The case cannot be placed: no recovery bed is free", errors);
    }

    [Theory]
    [InlineData(1, "bad.json: days must be a number", "simulate", "bad.json")]
    [InlineData(1, "bad.json: Scheduling:Polcy", "simulate", "day.json", "--settings", "bad.json")]
    [InlineData(1, "it is also an input", "simulate", "day.json", "--trace", "day.json")]
    [InlineData(2, "--seeds must be a whole number from 1 to 1000", "compare", "day.json", "--seeds", "0")]
    public async Task A_slip_is_refused_with_its_cause(int exitCode, string cause, params string[] arguments)
    {
        var bad = """{ "format": "scsp-scenario/1", "days": "seven", "Scheduling": { "Polcy": "UC" } }""";
        await File.WriteAllTextAsync(In("bad.json"), bad, TestContext.Current.CancellationToken);
        var result = await ScspProcess.RunAsync(
            [],
            [.. arguments.Select(word => word.EndsWith(".json", StringComparison.Ordinal) ? In(word) : word)]
        );
        Assert.Equal((exitCode, ""), (result.ExitCode, result.Output));
        Assert.Contains(cause, result.Errors);
    }

    private static async Task<string> SucceedAsync(params string[] arguments)
    {
        var (exitCode, output, errors) = await ScspProcess.RunAsync([], arguments);
        Assert.True(exitCode == 0, errors);
        return output;
    }

    private string In(string name) => Path.Combine(_folder.FullName, name);

    private string Read(string name) => File.ReadAllText(In(name));
}
