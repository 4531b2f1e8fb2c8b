using System.Net.Http.Json;
using System.Text.Json.Nodes;
using Microsoft.Playwright;
using Scsp.Testing;

namespace Scsp.Benchmarks.Board;

internal sealed class BoardBenchmark : IBenchmark
{
    private const int Loads = 9;

    /// <summary>Resolves, in milliseconds since navigation began, after the first frame that has the cases in it is painted.</summary>
    private const string Stopwatch = """
        window.painted = () => new Promise((done) => requestAnimationFrame(() => setTimeout(() => done(performance.now()))));
        window.drawn = new Promise((done) => new MutationObserver((_, observer) => {
          if (document.querySelector('.surgery')) {
            observer.disconnect();
            painted().then(done);
          }
        }).observe(document, { childList: true, subtree: true }));
        """;

    /// <summary>Changing the grouping replaces every lane, which is more than any live update does.</summary>
    private const string Redraw = """
        async () => {
          const began = performance.now();
          document.querySelector('[data-action=group][data-id=surgeon]').click();
          return await painted() - began;
        }
        """;

    public string Name => "board";

    public string Description => "[SCENARIO]: milliseconds for Chromium to load and draw the demo's day, with nothing cached";

    public async Task RunAsync(string[] arguments)
    {
        await using var demo = await ScspProcess.ListeningAsync(
            [],
            ["demo", "--speed", "3000", .. arguments.SelectMany(file => (string[])["--scenario", Path.GetFullPath(file)])]
        );
        await demo.UntilAsync(
            async () => (await ReadAsync("status"))["now"]!.GetValue<DateTimeOffset>().Hour >= 10,
            "the day to fill"
        );
        (await Machine.Http.PutAsJsonAsync($"{demo.Address}/api/demo/clock", new { speed = 0 })).EnsureSuccessStatusCode();

        using var playwright = await Playwright.CreateAsync();
        await using var browser = await playwright.Chromium.LaunchAsync(
            new() { ExecutablePath = Chromium.Find(), Args = ["--no-proxy-server"] }
        );
        List<(double Load, double Redraw)> times = [];
        for (var load = 0; load <= Loads; load++)
        {
            await using var context = await browser.NewContextAsync(
                new()
                {
                    ViewportSize = new() { Width = 1920, Height = 1080 },
                }
            );
            await context.AddInitScriptAsync(Stopwatch);
            var page = await context.NewPageAsync();
            await page.GotoAsync(demo.Address);
            times.Add((await page.EvaluateAsync<double>("drawn"), await page.EvaluateAsync<double>(Redraw)));
        }

        var board = await ReadAsync("board");
        Console.WriteLine(
            $"{board["day"]!["theatres"]!.AsArray().Count} theatres and {board["cases"]!.AsArray().Count} cases, at 1920x1080"
        );
        Console.WriteLine($"First load of a new browser and service  {times[0].Load,6:F0} ms");
        Print("Load and draw", times.Skip(1).Select(each => each.Load));
        Print("Draw every lane again", times.Skip(1).Select(each => each.Redraw));

        async Task<JsonNode> ReadAsync(string route) =>
            (await Machine.Http.GetFromJsonAsync<JsonNode>($"{demo.Address}/api/{route}"))!;

        static void Print(string what, IEnumerable<double> all) =>
            Console.WriteLine(
                $"{what,-41}{all.Order().ElementAt(Loads / 2),6:F0} ms median of {Loads}, {all.Max():F0} at worst"
            );
    }
}
