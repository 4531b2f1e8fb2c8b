using System.Diagnostics;
using Scsp.Testing;

namespace Scsp.Benchmarks.Service;

internal sealed class FirstSyncBenchmark : IBenchmark
{
    public string Name => "first-sync";

    public string Description =>
        "scsp sync on an empty database, for a hospital ten times the paper's size against one of that size";

    public async Task RunAsync(string[] arguments)
    {
        await using var postgres = await Postgres.StartAsync();
        var (one, ten) = (await SecondsAsync(1), await SecondsAsync(10));
        Console.WriteLine($"Ten times the hospital takes {ten / one:F1} times as long");

        async Task<double> SecondsAsync(int scale)
        {
            var ehr = await TestHospital.OnMedplumAsync();
            var hospital = new PaperHospital(ehr, seed: 1, scale);
            await hospital.LoadAsync();
            var settings = ehr.Settings();
            settings["ConnectionStrings:Scsp"] = await postgres.NewDatabaseAsync();

            var clock = Stopwatch.StartNew();
            var (code, output, errors) = await ScspProcess.RunAsync(settings, "sync", $"--now={ehr.At("07:00"):O}");
            Console.WriteLine(
                $"x{scale}: {hospital.Week.Cases.Count} listed patients, {clock.Elapsed.TotalSeconds:F1} s. {output.Trim().Split('\n')[^1]}"
            );
            return code == 0 ? clock.Elapsed.TotalSeconds : throw new InvalidOperationException(errors);
        }
    }
}
