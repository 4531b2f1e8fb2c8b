using System.Diagnostics;
using Scsp.Simulation.Scenarios;
using Scsp.Testing;

namespace Scsp.Benchmarks.Service;

internal sealed class ServiceBenchmark : IBenchmark
{
    private const string Secret = "a-secret-for-the-benchmark";
    private const int PollSeconds = 5;

    public string Name => "service";

    public string Description =>
        "scsp serve at the paper's size on Medplum and PostgreSQL: first sync, quiet polls, reaction times, memory";

    public async Task RunAsync(string[] arguments)
    {
        var ehr = await TestHospital.OnMedplumAsync();
        ehr.MakeItNow("07:10");
        var hospital = new PaperHospital(ehr, seed: 1);
        await hospital.LoadAsync();
        await using var postgres = await Postgres.StartAsync();
        using var wire = new FaultyEhr(ehr.BaseUrl);
        Dictionary<string, string?> settings = new(ehr.Settings())
        {
            ["Fhir:BaseUrl"] = wire.BaseUrl,
            ["ConnectionStrings:Scsp"] = await postgres.NewDatabaseAsync(),
            ["Hook:Secret"] = Secret,
            ["Hospital:ElectiveDays"] = "mon,tue,wed,thu,fri,sat,sun",
        };
        Console.WriteLine(
            $"{hospital.Week.Rooms.Count} theatres, {hospital.Week.Surgeons.Count} surgeons, {hospital.Week.Cases.Count} listed patients"
        );

        var clock = Stopwatch.StartNew();
        await using var scsp = await ScspProcess.ServeAsync(settings);
        Console.WriteLine($"From launch to the end of the first sync: {clock.Elapsed.TotalSeconds:F1} s");

        List<int> requests = [];
        while (requests.Count < 5)
        {
            await EndOfPollAsync(wire);
            var wasReconciliation = wire.Calls.Any(call => call.Searches("Location") && !call.Path.Contains("_lastUpdated"));
            requests.AddRange(wasReconciliation ? [] : [wire.Calls.Count]);
            wire.Calls.Clear();
        }

        Console.WriteLine($"Requests in a poll with no news: {requests.Skip(1).Max()}");

        var arrivals = new Queue<ScenarioCase>(
            hospital
                .Week.Future.Arrivals.Where(@case => @case.Within is not null)
                .Select(@case => @case with { At = 430, Expected = 30, Within = 1440 })
        );
        List<double> polled = [],
            hooked = [];
        for (var round = 0; round < 10; round++)
        {
            // The worst moment for news is just after a poll.
            await EndOfPollAsync(wire);
            polled.Add(await ReactionAsync(() => Task.CompletedTask) - PollSeconds);
        }

        Console.WriteLine(
            $"Emergency to booking, beyond the {PollSeconds} s poll interval: median {polled.Order().ElementAt(5):F2} s, longest {polled.Max():F2} s"
        );
        for (var round = 0; round < 40; round++)
        {
            await Task.Delay(700);
            hooked.Add(await ReactionAsync(CallHookAsync));
        }

        Console.WriteLine(
            $"Hook to booking: median {hooked.Order().ElementAt(20):F2} s, p95 {hooked.Order().ElementAt(37):F2} s"
        );
        Console.WriteLine($"Peak resident memory: {scsp.PeakResidentBytes >> 20} MB");

        async Task<double> ReactionAsync(Func<Task> tell)
        {
            var arrival = arrivals.Dequeue();
            var booked = wire.Next(
                1,
                call => call.Written.Exists(resource => resource["participant"] is not null && resource.Case == arrival.Id),
                wire.PassAsync
            );
            await ehr.LoadAsync([hospital.Order(arrival)]);
            clock.Restart();
            await tell();
            await booked.WaitAsync(TimeSpan.FromMinutes(1));
            return clock.Elapsed.TotalSeconds;
        }

        async Task CallHookAsync()
        {
            using var call = new HttpRequestMessage(HttpMethod.Post, $"{scsp.Address}/hooks/fhir")
            {
                Headers = { Authorization = new("Bearer", Secret) },
            };
            (await Machine.Http.SendAsync(call)).EnsureSuccessStatusCode();
        }
    }

    private static Task EndOfPollAsync(FaultyEhr wire) => wire.Next(1, call => call.Searches("Procedure"), wire.PassAsync);
}
