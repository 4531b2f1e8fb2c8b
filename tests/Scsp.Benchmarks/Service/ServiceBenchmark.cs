using System.Diagnostics;
using System.Text.RegularExpressions;
using Scsp.Simulation.Scenarios;
using Scsp.Testing;

namespace Scsp.Benchmarks.Service;

internal sealed class ServiceBenchmark : IBenchmark
{
    private const string Secret = "a-secret-for-the-benchmark";
    private const int PollSeconds = 5;
    private const int Burst = 49;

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
            $"{hospital.Week.Rooms.Count} theatres, {hospital.Week.Surgeons.Count} surgeons, "
                + $"{hospital.Week.Cases.Count} listed patients"
        );

        var clock = Stopwatch.StartNew();
        await using var scsp = await ScspProcess.ServeAsync(settings);
        Console.WriteLine($"From launch to the end of the first sync: {clock.Elapsed.TotalSeconds:F1} s");
        await new Trial(ehr, hospital, wire, scsp).RunAsync();
        Console.WriteLine($"Peak resident memory: {scsp.PeakResidentBytes >> 20} MB");
    }

    private sealed class Trial(TestHospital ehr, PaperHospital hospital, FaultyEhr wire, ScspProcess scsp)
    {
        private readonly Queue<ScenarioCase> _arrivals = new(
            hospital
                .Week.Future.Arrivals.Where(@case => @case.Within is not null)
                .Select(@case => @case with { At = 430, Expected = 30, Within = 1440 })
        );

        public async Task RunAsync()
        {
            Console.WriteLine($"Requests in a poll with no news: {await RequestsAsync(QuietPollAsync)}");
            Console.WriteLine($"Requests for {Burst} calls of the hook in a second: {await RequestsAsync(BurstAsync)}");

            // The worst moment for news is just after a poll.
            await ReportAsync("Emergency to booking, by polling alone", 5, QuietPollAsync, () => Task.CompletedTask);
            await ReportAsync("Hook to booking", 40, () => Task.Delay(700), CallHookAsync);
            wire.Door = () => Task.Delay(100);
            await ReportAsync(
                "Hook to booking, at 100 ms a request and during a reconciliation",
                20,
                ReconcilingAsync,
                CallHookAsync
            );
        }

        private async Task ReportAsync(string what, int rounds, Func<Task> before, Func<Task> tell)
        {
            List<double> seconds = [];
            while (seconds.Count < rounds)
            {
                await before();
                var arrival = _arrivals.Dequeue();
                var booked = wire.Next(
                    1,
                    call => call.Written.Exists(resource => resource["participant"] is not null && resource.Case == arrival.Id),
                    wire.PassAsync
                );
                await ehr.LoadAsync([hospital.Order(arrival)]);
                var clock = Stopwatch.StartNew();
                await tell();
                await booked.WaitAsync(TimeSpan.FromMinutes(1));
                seconds.Add(clock.Elapsed.TotalSeconds);
            }

            seconds.Sort();
            Console.WriteLine(
                $"{what}: median {seconds[rounds / 2]:F2} s, p95 {seconds[(int)Math.Ceiling(0.95 * rounds) - 1]:F2} s"
            );
        }

        private async Task<int> RequestsAsync(Func<Task> during)
        {
            await QuietPollAsync();
            wire.Calls.Clear();
            await during();
            return wire.Calls.Count;
        }

        private async Task QuietPollAsync()
        {
            await wire.Next(1, call => call.Searches("Location"), wire.PassAsync)
                .WaitAsync(TimeSpan.FromSeconds(10 * PollSeconds));
            await UntilQuietAsync(milliseconds: 400);
        }

        private async Task BurstAsync()
        {
            await Task.WhenAll(
                Enumerable
                    .Range(0, Burst)
                    .Select(call => Task.Delay(20 * call).ContinueWith(_ => CallHookAsync(), TaskScheduler.Default).Unwrap())
            );
            await UntilQuietAsync(milliseconds: 1200);
        }

        private async Task UntilQuietAsync(int milliseconds)
        {
            for (var seen = -1; seen != wire.Calls.Count; await Task.Delay(milliseconds))
            {
                seen = wire.Calls.Count;
            }
        }

        /// <summary>Runs the job from the dashboard until a search for more than changes shows that one is under way.</summary>
        private async Task ReconcilingAsync()
        {
            await Task.Delay(700);
            using var browser = new HttpClient(new SocketsHttpHandler { UseProxy = false })
            {
                BaseAddress = new($"{scsp.Address}/hangfire/"),
            };
            var page = await browser.GetStringAsync("recurring");
            browser.DefaultRequestHeaders.Add(Meta("csrf-header"), Meta("csrf-token"));
            var reading = wire.Next(
                1,
                call => call.IsSearch && call.Query["_lastUpdated"] is null,
                wire.PassAsync
            );
            while (!reading.IsCompleted)
            {
                using var form = new FormUrlEncodedContent([new("jobs[]", "reconcile")]);
                (await browser.PostAsync("recurring/trigger", form)).EnsureSuccessStatusCode();
                await Task.WhenAny(reading, Task.Delay(1000));
            }

            string Meta(string name) => Regex.Match(page, $"name=\"{name}\" content=\"([^\"]+)\"").Groups[1].Value;
        }

        private async Task CallHookAsync()
        {
            using var call = new HttpRequestMessage(HttpMethod.Post, $"{scsp.Address}/hooks/fhir")
            {
                Headers = { Authorization = new("Bearer", Secret) },
            };
            (await Machine.Http.SendAsync(call)).EnsureSuccessStatusCode();
        }
    }
}
