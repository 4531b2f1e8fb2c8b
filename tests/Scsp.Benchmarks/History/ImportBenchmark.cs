using System.Diagnostics;
using Scsp.Testing;

namespace Scsp.Benchmarks.History;

internal sealed class ImportBenchmark : IBenchmark
{
    private const int Rows = 300_000;

    public string Name => "import";

    public string Description => "Time and peak memory of scsp history import, on 300,000 synthetic rows or on the LOG given";

    public async Task RunAsync(string[] arguments)
    {
        var folder = Directory.CreateTempSubdirectory("scsp-benchmark-");
        var log = arguments is [var given] ? Path.GetFullPath(given) : Path.Combine(folder.FullName, "log.csv");
        if (arguments.Length == 0)
        {
            SyntheticLog.Kinds[^1].Write(log, Rows, seed: 1);
        }

        var (began, peak) = (Stopwatch.GetTimestamp(), 0L);
        await using (var scsp = new ScspProcess([new("Storage:Directory", folder.FullName)], "history", "import", log))
        {
            for (var exit = scsp.ExitAsync(); !exit.IsCompleted; await Task.WhenAny(exit, Task.Delay(20)))
            {
                peak = Math.Max(peak, PeakOf(scsp));
            }

            Console.WriteLine($"{scsp.Output}{scsp.Errors}");
        }

        Console.WriteLine(
            $"{new FileInfo(log).Length >> 20} MB in {Stopwatch.GetElapsedTime(began).TotalSeconds:F1} s, with a peak of {peak >> 20} MB resident"
        );
        folder.Delete(recursive: true);
    }

    private static long PeakOf(ScspProcess scsp)
    {
        try
        {
            return scsp.PeakResidentBytes;
        }
        catch (InvalidOperationException) when (scsp.HasExited)
        {
            return 0;
        }
    }
}
