using Npgsql;
using Scsp.Records.Facts;

namespace Scsp.Worker.Tests.Service;

public class PrivacyTests : ServiceTest
{
    [Fact]
    public async Task No_patient_detail_or_secret_reaches_logs_telemetry_or_the_dashboard_and_no_name_or_note_is_stored()
    {
        using var ehr = new FaultyEhr(Hospital.BaseUrl);
        using var collector = new FaultyEhr(Hospital.BaseUrl) { Fault = _ => Task.FromResult(new EhrAnswer(200)) };
        (Settings["Fhir:BaseUrl"], Settings["Fhir:Auth:Token"], Settings["Hook:Secret"]) = (
            ehr.BaseUrl,
            "token-secret",
            "long-enough-hook-secret"
        );
        (Settings["OTEL_EXPORTER_OTLP_ENDPOINT"], Settings["OTEL_EXPORTER_OTLP_PROTOCOL"]) = (collector.BaseUrl, "http/protobuf");
        (Settings["Logging:LogLevel:Default"], Settings["Logging:Console:FormatterName"]) = ("Debug", "json");
        var worker = await ServeAsync();

        await Task.WhenAll(Hospital.EmergencyAsync("x", "07:10"), Hospital.BreakDownAsync("t1"));
        await Hospital.EmergencyAsync("y", "07:10", new { performerType = Concept("no-such-specialty") });
        await Hospital.OrderAsync(
            "z",
            fields: new { extension = new[] { new { url = $"{Extensions}/notice", valueString = "Private request" } } }
        );
        await worker.UntilAsync(
            () => Task.FromResult(worker.Errors.Contains("Set aside") && worker.Errors.Contains("CannotBePlaced")),
            "the warnings"
        );
        ehr.Fault = _ =>
            Task.FromResult(
                new EhrAnswer(400, """{"resourceType":"OperationOutcome","issue":[{"diagnostics":"Private name"}]}""")
            );
        var pages = "";
        await worker.UntilAsync(
            async () => (pages = await DashboardAsync(worker.Address)).Contains("400 BadRequest"),
            "a failed job to show"
        );
        await worker.SignalAsync("TERM");
        Assert.Equal(0, await worker.ExitAsync());

        var telemetry = string.Concat(collector.Calls.Select(call => call.Body));
        Assert.All((string[])["scsp.cycle.duration", "scsp.disruptions", "decide"], name => Assert.Contains(name, telemetry));
        Assert.Contains("\"State\":{", worker.Errors);
        foreach (var shown in (string[])[worker.Output, worker.Errors, telemetry, pages])
        {
            Assert.All((string[])["Private", "patient-", "-secret"], hidden => Assert.DoesNotContain(hidden, shown));
        }

        await using var database = NpgsqlDataSource.Create(Settings["ConnectionStrings:Scsp"]!);
        await using var everything = database.CreateCommand(
            """SELECT string_agg("Json", '') FROM (SELECT "Json" FROM "Mirror" UNION SELECT "Json" FROM "Documents") stored"""
        );
        var stored = (string)(await everything.ExecuteScalarAsync(Cancellation))!;
        Assert.Contains("patient-x", stored);
        Assert.DoesNotContain("Private name", stored);
        Assert.DoesNotContain("Private note", stored);
        Assert.DoesNotContain("Private comment", stored);
    }

    private static async Task<string> DashboardAsync(string address)
    {
        var lists = string.Concat(
            await Task.WhenAll(
                ((string[])["", "/recurring", "/servers", "/jobs/succeeded", "/jobs/deleted"]).Select(async page =>
                    (await GetAsync($"{address}/hangfire{page}")).Body
                )
            )
        );
        var jobs = System
            .Text.RegularExpressions.Regex.Matches(lists, @"/hangfire/jobs/details/\w+")
            .Select(link => link.Value)
            .Distinct();
        return lists + string.Concat(await Task.WhenAll(jobs.Select(async job => (await GetAsync($"{address}{job}")).Body)));
    }
}
