using System.Diagnostics;
using System.Globalization;
using Scsp.Service.Cycles;
using Scsp.Testing;
using Scsp.Worker.Hosting;
using Scsp.Worker.Settings;

namespace Scsp.Benchmarks.Service;

internal sealed class WholeHospitalBenchmark : IBenchmark
{
    private const double RecordsForEachVisit = 4.3;

    public string Name => "whole-hospital";

    public string Description => "[OTHERS]: requests and bytes at the paper's size, with 100,000 other records against none";

    public async Task RunAsync(string[] arguments)
    {
        var others = arguments is [var given] ? int.Parse(given, CultureInfo.InvariantCulture) : 100_000;
        var ehr = await TestHospital.OnMedplumAsync();
        await new PaperHospital(ehr, seed: 1).LoadAsync();
        var alone = await MeasureAsync(ehr, "No other records");
        await ehr.LoadAsync(OtherDepartments.Records(ehr, (int)Math.Ceiling(others / RecordsForEachVisit)));
        var beside = await MeasureAsync(ehr, $"{others:N0} others");
        foreach (var (before, after) in alone.Zip(beside))
        {
            Console.WriteLine(
                $"{before.Step}: {(double)after.Requests / before.Requests:F2} times the requests, "
                    + $"{(double)after.Bytes / before.Bytes:F2} times the bytes"
            );
        }
    }

    private static async Task<List<Traffic>> MeasureAsync(TestHospital ehr, string title)
    {
        // Advice leaves the EHR as it was for the second run. The server's clock is put on, so that the load is not news to a
        // poll.
        await ehr.SkewClockAsync(2 * 3600);
        using var wire = new FaultyEhr(ehr.BaseUrl);
        var folder = Directory.CreateTempSubdirectory("scsp-benchmark-");
        Dictionary<string, string?> settings = new(ehr.Settings())
        {
            ["Fhir:BaseUrl"] = wire.BaseUrl,
            ["Fhir:TimeoutSeconds"] = "300",

            // Medplum answers one at a time, and takes seconds to scan so many records.
            ["Fhir:MaxParallelRequests"] = "2",
            ["Scheduling:Mode"] = "Advise",
            ["Storage:Directory"] = folder.FullName,
        };
        try
        {
            using var cycle = new CycleHost(new ScspSettings(SettingSources.Merge(settings)), new SetClock(ehr.At("07:00")));
            return [await StepAsync("First sync", new("sync") { Reconcile = true }), await StepAsync("Poll", new("poll"))];

            async Task<Traffic> StepAsync(string step, CycleRequest request)
            {
                var (requests, bytes, clock) = (wire.Calls.Count, wire.BytesAnswered, Stopwatch.StartNew());
                await cycle.RunAsync(request, CancellationToken.None);
                var traffic = new Traffic(step, wire.Calls.Count - requests, wire.BytesAnswered - bytes);
                Console.WriteLine(
                    $"{title}. {step}: {traffic.Requests} requests, {traffic.Bytes:N0} bytes, {clock.Elapsed.TotalSeconds:F1} s"
                );
                return traffic;
            }
        }
        finally
        {
            folder.Delete(recursive: true);
            await ehr.SkewClockAsync(0);
        }
    }

    private sealed record Traffic(string Step, int Requests, long Bytes);
}
