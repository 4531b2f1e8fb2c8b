using System.Diagnostics;
using Microsoft.Playwright;
using Scsp.Reporting.Facts;
using Scsp.Service.Figures;
using Scsp.Storage;
using Scsp.Storage.Database;
using Scsp.Testing;

namespace Scsp.Benchmarks.Board;

internal sealed class ReportBenchmark : IBenchmark
{
    private const int Theatres = 21;
    private const int CasesInAList = 5;
    private const int Loads = 5;

    private static readonly DateOnly First = new(2025, 1, 1);
    private static readonly DateOnly Last = new(2025, 12, 31);

    public string Name => "report";

    public string Description => "seconds for the service and Chromium to make and draw a year's report of 21 theatres";

    public async Task RunAsync(string[] arguments)
    {
        var folder = Directory.CreateTempSubdirectory("scsp-report-");
        try
        {
            var database = new ScspDatabase(new StorageSettings { Directory = folder.FullName }, null, TimeProvider.System);
            await database.PrepareAsync(CancellationToken.None);
            var dates = Enumerable.Range(0, Last.DayNumber - First.DayNumber + 1).Select(First.AddDays).ToList();
            await new FigureStore(database).ReviseAsync(dates, (date, _) => SyntheticDay(date), CancellationToken.None);

            var hospital = await (await TestHospital.OnMedplumAsync()).OrdinaryDayAsync();
            Dictionary<string, string?> settings = new(hospital.Settings()) { ["Storage:Directory"] = folder.FullName };
            await using var service = await ScspProcess.ListeningAsync(settings, "serve");
            var seconds = await TimeLoadsAsync($"{service.Address}/report?from={First:O}&to={Last:O}");
            Console.WriteLine($"{dates.Count * Theatres * CasesInAList:N0} cases");
            Console.WriteLine(
                $"First load {seconds[0]:0.00} s; median of the next {Loads} {seconds.Skip(1).Order().ElementAt(Loads / 2):0.00} s"
            );
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    private static async Task<List<double>> TimeLoadsAsync(string address)
    {
        using var playwright = await Playwright.CreateAsync();
        await using var browser = await playwright.Chromium.LaunchAsync(
            new() { ExecutablePath = Chromium.Find(), Args = ["--no-proxy-server"] }
        );
        List<double> seconds = [];
        while (seconds.Count <= Loads)
        {
            await using var context = await browser.NewContextAsync();
            var page = await context.NewPageAsync();
            var clock = Stopwatch.StartNew();
            await page.GotoAsync(address);
            await page.EvaluateAsync("new Promise((done) => requestAnimationFrame(() => setTimeout(done)))");
            seconds.Add(clock.Elapsed.TotalSeconds);
            await page.Locator($"#day-{Last:O}").WaitForAsync();
        }

        return seconds;
    }

    private static TheatreActivity SyntheticDay(DateOnly date)
    {
        var random = new Random(date.DayNumber);
        var opens = date.ToDateTime(new TimeOnly(8, 0));
        var theatres = Enumerable.Range(1, Theatres).Select(number => $"Theatre {number}").ToList();
        return new TheatreActivity(
            [.. theatres.SelectMany(theatre => Enumerable.Range(0, CasesInAList), Case)],
            [.. theatres.Select(theatre => new SessionRecord("", theatre, opens, opens.AddHours(10)))]
        );

        CaseRecord Case(string theatre, int place) =>
            new(new ReportTags(date, "", theatre, $"Specialty {random.Next(27)}", $"Surgeon {random.Next(100)}"))
            {
                Procedure = $"{random.Next(500):x8}",
                BookedStart = opens.AddHours(2 * place),
                BookedMinutes = 90,
                Start = opens.AddHours(2 * place).AddMinutes(random.Next(20)),
                Minutes = random.Next(50, 100),
                Changes = new BookingChanges(random.Next(2), 0),
            };
    }
}
