using System.Diagnostics;
using Microsoft.Extensions.Configuration;
using Scsp.Testing;

namespace Scsp.Benchmarks.Soak;

/// <summary>The seed fixes the hospital, the upsets and the faults. Which worker a fault strikes depends on timing too.</summary>
internal sealed class SoakBenchmark : IBenchmark
{
    private const int Morning = 7 * 60;
    private const int MinutesInADay = 12 * 60;

    public string Name => "soak";

    public string Description =>
        "[--seed 1] [--faults 200] [--atomic true] [--first 0]: a day at the paper's size under faults. Fails on any finding";

    public async Task RunAsync(string[] arguments)
    {
        var flags = new ConfigurationBuilder().AddCommandLine(arguments).Build();
        if (flags["worker"] is { } clock)
        {
            await new SoakWorker(clock).RunAsync();
            return;
        }

        var (seed, wanted) = (flags.GetValue("seed", 1), flags.GetValue("faults", 200));
        using var medplum = await NodeServer.StartAsync("medplum-ehr", ("ATOMIC", flags.GetValue("atomic", true) ? "1" : "0"));
        await using var postgres = await Postgres.StartAsync();
        var (ehr, random) = (new TestHospital($"{medplum.Address}/fhir"), new Random(seed));
        var hospital = new PaperHospital(ehr, seed);
        await hospital.LoadAsync();
        await using var site = new Site(postgres, ehr, await postgres.NewDatabaseAsync(), size: 2);
        var staff = new Staff(ehr, hospital, random, Morning);
        site.Start(staff.Now);
        await site.CyclesAsync(3, thenClose: true);

        var (faults, audit) = (new Faults(site, ehr, staff, random), new Audit(ehr, staff));
        List<(string Kind, int FailedCycles, double Seconds)> struck = [];
        for (var turn = flags.GetValue("first", 0); struck.Count < wanted; turn++)
        {
            var (kind, fault) = faults.All.ElementAt(turn % faults.All.Count);
            await staff.WorkUntilAsync(Morning + ((struck.Count + 1) * MinutesInADay / wanted));
            site.SetClocks(staff.Now);
            var hasStruck = await fault(await staff.UpsetAsync());

            var recovery = Stopwatch.StartNew();
            var failed = await site.CyclesAsync(2, thenClose: true);
            struck.AddRange(hasStruck ? [(kind, failed, recovery.Elapsed.TotalSeconds)] : []);
            site.Wire.Calls.Clear();
            await Console.Error.WriteLineAsync(
                $"{staff.Now:HH:mm} fault {struck.Count}: {kind}{(hasStruck ? "" : " found nothing to strike")}"
            );
            if (await audit.FindingsAsync(site.Skews.Max(Math.Abs)) is [_, ..] findings)
            {
                throw new InvalidOperationException($"Two cycles after the fault:\n{string.Join('\n', findings)}\n{site.Logs}");
            }
        }

        Console.WriteLine($"{"Fault",-30} Times  Most failed cycles after it  Longest to two good cycles");
        foreach (var kind in struck.GroupBy(fault => fault.Kind))
        {
            Console.WriteLine(
                $"{kind.Key,-30} {kind.Count(),5}  {kind.Max(fault => fault.FailedCycles),27}  {kind.Max(fault => fault.Seconds),24:F1} s"
            );
        }

        Console.WriteLine($"Longest takeover from a frozen worker: {faults.Takeovers.DefaultIfEmpty().Max():F1} s");
        Console.WriteLine(
            $"{staff.Operations.Count} surgeries; {staff.Emergencies.Count} emergencies, of which {audit.Flagged.Count} were at some time flagged and not booked"
        );
        Console.WriteLine("No lost emergency, duplicate, double booking or overwritten edit.");
    }
}
