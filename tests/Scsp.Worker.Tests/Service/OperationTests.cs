using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Scsp.Records.Facts;

namespace Scsp.Worker.Tests.Service;

public class OperationTests : ServiceTest
{
    private const string HookSecret = "a-long-shared-secret";

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task Each_job_is_in_the_dashboard_and_can_be_run_by_hand(bool onPostgres)
    {
        Settings["ConnectionStrings:Scsp"] = onPostgres ? Settings["ConnectionStrings:Scsp"] : null;
        var worker = await ServeAsync();
        using var browser = new HttpClient(new SocketsHttpHandler { UseProxy = false })
        {
            BaseAddress = new($"{worker.Address}/hangfire/"),
        };
        var page = await browser.GetStringAsync("recurring", Cancellation);
        string[] jobs = ["poll", "periodic-update", "start-of-day", "reconcile", "clean-up"];
        string[] names = ["Poll the EHR", "Update the plan", "Start the day", "Reconcile: read", "Clean up decisions"];
        Assert.All(names, name => Assert.Contains(name, page));

        string Meta(string name) => Regex.Match(page, $"name=\"{name}\" content=\"([^\"]+)\"").Groups[1].Value;
        browser.DefaultRequestHeaders.Add(Meta("csrf-header"), Meta("csrf-token"));
        using var form = new FormUrlEncodedContent(jobs.Select(job => KeyValuePair.Create("jobs[]", job)));
        (await browser.PostAsync("recurring/trigger", form, Cancellation)).EnsureSuccessStatusCode();
        await worker.UntilAsync(
            async () =>
                await browser.GetStringAsync("jobs/succeeded?count=500", Cancellation) is var done && names.All(done.Contains),
            "every job to succeed"
        );
    }

    [Fact]
    public async Task An_outage_of_the_EHR_or_the_database_shows_in_readiness_and_loses_nothing()
    {
        await using var postgres = await Postgres.StartAsync();
        using var ehr = new FaultyEhr(Hospital.BaseUrl);
        (Settings["ConnectionStrings:Scsp"], Settings["Fhir:BaseUrl"]) = (await postgres.NewDatabaseAsync(), ehr.BaseUrl);
        var worker = await ServeAsync();
        async Task<JsonNode> ReadinessAsync() => JsonNode.Parse((await GetAsync($"{worker.Address}/health/ready")).Body)!;
        Assert.InRange((double)(await ReadinessAsync())["lastGoodCycleAgeSeconds"]!, 0, 30);

        ehr.Fault = _ => Task.FromResult(new EhrAnswer(503));
        await Hospital.EmergencyAsync("x", "07:10");
        await worker.UntilAsync(async () => $"{(await ReadinessAsync())["ehr"]}" == "failing", "the EHR to be reported");
        await postgres.CrashAsync();
        Assert.Equal("failing", $"{(await ReadinessAsync())["database"]}");
        Assert.Equal(
            (503, 200),
            ((await GetAsync($"{worker.Address}/health/ready")).Status, (await GetAsync($"{worker.Address}/health/live")).Status)
        );

        ehr.Heal();
        await postgres.ResumeAsync();
        await UntilBookedAsync(worker, "x");
        await worker.UntilAsync(worker.IsReadyAsync, "it to be ready again");
    }

    [Fact]
    public async Task A_reconciliation_that_keeps_failing_shows_in_readiness_and_on_the_board_while_polls_go_on()
    {
        using var ehr = new FaultyEhr(Hospital.BaseUrl);
        Settings["Fhir:BaseUrl"] = ehr.BaseUrl;
        await SyncAsync("07:10");
        await Hospital.DeleteAsync("Appointment/booking-e");
        ehr.Fault = ehr.Refusing(500, call => call.Path == "Appointment/booking-e");
        var worker = await ServeAsync(untilReady: false);
        await Hospital.EmergencyAsync("x", "07:10");
        await UntilBookedAsync(worker, "x");

        var (status, body) = await GetAsync($"{worker.Address}/health/ready");
        Assert.Equal((503, "failing"), (status, $"{JsonNode.Parse(body)!["reconciliation"]}"));
        Assert.Contains(
            "500",
            $"{JsonNode.Parse((await GetAsync($"{worker.Address}/api/status")).Body)!["reconciliationFailure"]}"
        );
        ehr.Heal();
        await worker.UntilAsync(worker.IsReadyAsync, "a later try to succeed");
    }

    [Fact]
    public async Task The_hook_needs_its_secret_wakes_the_poll_and_is_believed_about_nothing()
    {
        (Settings["Hook:Secret"], Settings["Hook:MaxPerSecond"], Settings["Scheduling:PollSeconds"]) = (HookSecret, "2", "60");
        using var collector = new FaultyEhr(Hospital.BaseUrl) { Fault = _ => Task.FromResult(new EhrAnswer(200)) };
        (Settings["OTEL_EXPORTER_OTLP_ENDPOINT"], Settings["OTEL_EXPORTER_OTLP_PROTOCOL"]) = (collector.BaseUrl, "http/protobuf");
        Settings["OTEL_BSP_SCHEDULE_DELAY"] = "100";
        var worker = await ServeAsync();
        var hook = $"{worker.Address}/hooks/fhir";
        Assert.Equal(401, (await SendAsync(HttpMethod.Post, hook, ("Authorization", "Bearer guess"))).Status);

        await Hospital.EmergencyAsync("x", "07:10");
        using var lie = new HttpRequestMessage(HttpMethod.Put, $"{hook}/Location/t1")
        {
            Headers = { Authorization = new("Bearer", HookSecret) },
            Content = new StringContent(
                FhirClient.Merge(await Hospital.GetAsync("Location/t1"), new { status = "suspended" }).ToJsonString()
            ),
        };
        (await Machine.Http.SendAsync(lie, Cancellation)).EnsureSuccessStatusCode();
        await worker.UntilAsync(
            () => Task.FromResult(collector.Calls.Any(call => call.Body?.Contains("hook") == true)),
            "a cycle that the hook began"
        );
        await AssertPlacesAsync("a t1 gen1 08:15");
        Assert.Single(await Hospital.BookingsAsync("x"));

        var burst = await Task.WhenAll(
            Enumerable.Range(0, 40).Select(_ => SendAsync(HttpMethod.Post, hook, ("Authorization", $"Bearer {HookSecret}")))
        );
        Assert.Contains(burst, answer => answer.Status == 429 && answer.Body.Contains("Hook:MaxPerSecond"));
    }
}
