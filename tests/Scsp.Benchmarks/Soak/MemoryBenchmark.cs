using Scsp.Simulation.Scenarios;
using Scsp.Testing;

namespace Scsp.Benchmarks.Soak;

internal sealed class MemoryBenchmark : IBenchmark
{
    private const int StepMinutes = 30;

    public string Name => "memory";

    public string Description =>
        "One worker's memory at the end of each day of a week at the paper's size, on Medplum and PostgreSQL";

    public async Task RunAsync(string[] arguments)
    {
        await using var postgres = await Postgres.StartAsync();
        var ehr = await TestHospital.OnMedplumAsync();
        var hospital = new PaperHospital(ehr, seed: 1);
        await hospital.LoadAsync();
        await using var site = new Site(postgres, ehr, await postgres.NewDatabaseAsync(), size: 1);
        var staff = new Staff(ehr, hospital, new Random(1), minute: 0);
        site.Start(staff.Now);

        Console.WriteLine("Day  Surgeries  Heap MB  Resident MB");
        while (staff.Minute < hospital.Week.Days * Scenario.MinutesPerDay)
        {
            await staff.WorkUntilAsync(staff.Minute + StepMinutes);
            site.SetClocks(staff.Now);
            await site.CyclesAsync(1, thenClose: true);
            site.Wire.Calls.Clear();
            if (staff.Minute % Scenario.MinutesPerDay == 0)
            {
                Console.WriteLine(
                    $"{staff.Minute / Scenario.MinutesPerDay,3}  {staff.Operations.Count,9}  {await site.HeapAsync() / 1048576.0,7:F1}  {site[0].ResidentBytes >> 20,11}"
                );
            }
        }
    }
}
