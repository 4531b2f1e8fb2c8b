using System.Diagnostics;
using System.Net.Http.Json;
using System.Text.Json.Nodes;
using Scsp.Testing;

namespace Scsp.Benchmarks.Board;

/// <summary>
/// Each page makes the requests of the real one, but draws nothing, since a real one has a computer of its own.
/// </summary>
internal sealed class OpenPagesBenchmark : IBenchmark
{
    private const int Pages = 50;
    private const int Rounds = 8;
    private const int CyclesInARound = 6;

    /// <summary>Five times as often as the service polls by default.</summary>
    private static readonly TimeSpan BetweenCycles = TimeSpan.FromSeconds(1);

    public string Name => "open-pages";

    public string Description => $"how much longer a cycle that changes the demo's board takes with {Pages} pages open";

    public async Task RunAsync(string[] arguments)
    {
        await using var demo = await ScspProcess.ListeningAsync([], "demo", "--speed", "3000");
        var api = $"{demo.Address}/api";
        await demo.UntilAsync(
            async () => (await ReadAsync($"{api}/status"))["now"]!.GetValue<DateTimeOffset>().Hour >= 9,
            "the day to fill"
        );
        (await Machine.Http.PutAsJsonAsync($"{api}/demo/clock", new { speed = 0 })).EnsureSuccessStatusCode();
        var last = (await ReadAsync($"{api}/board"))["cases"]!.AsArray().Last(each => $"{each!["progress"]}" == "booked")!;
        var pin = $"{api}/cases/{last["id"]}/pin";

        // The two kinds of round alternate, so that whatever else the machine does falls on both. The first pair warms up.
        List<double> alone = [];
        List<double> watched = [];
        for (var round = 0; round <= Rounds; round++)
        {
            var (without, with) = (await RoundAsync(api, pin, pages: 0), await RoundAsync(api, pin, Pages));
            alone.AddRange(round == 0 ? [] : without);
            watched.AddRange(round == 0 ? [] : with);
        }

        Console.WriteLine($"No page open    {Median(alone),6:F1} ms median of {alone.Count} cycles");
        Console.WriteLine($"{Pages} pages open   {Median(watched),6:F1} ms, {Median(watched) / Median(alone):F2} times as long");
    }

    private static double Median(List<double> times) => times.Order().ElementAt(times.Count / 2);

    private static async Task<JsonNode> ReadAsync(string url) => (await Machine.Http.GetFromJsonAsync<JsonNode>(url))!;

    private static async Task<List<double>> RoundAsync(string api, string pin, int pages)
    {
        using var closing = new CancellationTokenSource();
        var open = Task.WhenAll(Enumerable.Range(0, pages).Select(page => WatchAsync(api, page, closing.Token)));
        List<double> times = [];
        for (var cycle = 0; cycle < CyclesInARound; cycle++)
        {
            await Task.Delay(BetweenCycles);
            var began = Stopwatch.GetTimestamp();
            using var reply = await (cycle % 2 == 0 ? Machine.Http.PutAsync(pin, null) : Machine.Http.DeleteAsync(pin));
            times.Add(Stopwatch.GetElapsedTime(began).TotalMilliseconds);
            reply.EnsureSuccessStatusCode();
        }

        await closing.CancelAsync();
        await open.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return open.IsCanceled || pages == 0 ? times : throw new InvalidOperationException("A page failed.", open.Exception);
    }

    private static async Task WatchAsync(string api, int page, CancellationToken closing)
    {
        using var events = new StreamReader(await Machine.Http.GetStreamAsync($"{api}/events", closing));
        var polling = PollAsync();
        string? shown = null;
        while (await events.ReadLineAsync(closing) is { } line)
        {
            var edition = line.Length == 0 ? shown : $"{(await ReadAsync($"{api}/status"))["edition"]}";
            if (edition != shown)
            {
                shown = edition;
                await Machine.Http.GetByteArrayAsync($"{api}/board", closing);
                await Machine.Http.GetByteArrayAsync($"{api}/changes?count=5", closing);
            }
        }

        await polling;

        async Task PollAsync()
        {
            for (var wait = 4000 * page / Pages; ; wait = 4000)
            {
                await Task.Delay(wait, closing);
                await Machine.Http.GetByteArrayAsync($"{api}/status", closing);
            }
        }
    }
}
