using Scsp.Service.Cycles;
using Scsp.Worker.Hosting;
using Scsp.Worker.Settings;

namespace Scsp.Worker.Tests;

/// <summary>An ordinary day on Medplum, and the service's cycle run in this process at whatever time a test says.</summary>
public abstract class HospitalTest : IAsyncLifetime
{
    private readonly SetClock _clock = new(default);
    private CycleHost? _cycle;

    protected static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    protected TestHospital Hospital { get; private set; } = null!;

    protected string Folder { get; } = Directory.CreateTempSubdirectory("scsp-test-").FullName;

    /// <summary>Read at the first cycle. By default every disruption gets its mildest reaction, so that exact times can be asserted.</summary>
    protected Dictionary<string, string?> Settings { get; } = new() { ["Scheduling:Policy"] = "UC" };

    protected Dictionary<string, string> Reactions { get; } =
        new()
        {
            ["D1"] = "R1",
            ["D2"] = "R1",
            ["D3"] = "R0",
            ["D4"] = "R1a",
            ["D5"] = "R0",
            ["D6"] = "R0",
            ["D7"] = "R0",
        };

    private protected ScspSettings Bound => new(SettingSources.Merge(AllSettings));

    protected IEnumerable<KeyValuePair<string, string?>> AllSettings =>
        [
            .. Hospital.Settings(),
            new("Storage:Directory", Folder),
            .. Reactions
                .Where(_ => Settings["Scheduling:Policy"]?[0] == 'U')
                .Select(row => KeyValuePair.Create($"Scheduling:Reactions:{row.Key}:{row.Value}", (string?)"1")),
            .. Settings,
        ];

    protected virtual bool IsAtomic => true;

    public virtual async ValueTask InitializeAsync()
    {
        Hospital = await OnMedplumAsync(IsAtomic);
        await ArrangeAsync();
    }

    public virtual ValueTask DisposeAsync()
    {
        Restart();
        Directory.Delete(Folder, recursive: true);
        GC.SuppressFinalize(this);
        return ValueTask.CompletedTask;
    }

    protected virtual Task ArrangeAsync() => Hospital.OrdinaryDayAsync();

    /// <summary>As <c>scsp sync</c> does.</summary>
    private protected Task<CycleReport> SyncAsync(string clock) =>
        RunAsync(clock, new("sync") { Reconcile = true, Force = true });

    /// <summary>As the poll job does.</summary>
    private protected Task<CycleReport> PollAsync(string clock) => RunAsync(clock, new("poll"));

    private protected Task<CycleReport> RunAsync(string clock, CycleRequest request)
    {
        _clock.Set(Hospital.At(clock));
        return (_cycle ??= new CycleHost(Bound, _clock)).RunAsync(request, Cancellation);
    }

    /// <summary>The next cycle is a new process's.</summary>
    protected void Restart()
    {
        _cycle?.Dispose();
        _cycle = null;
    }

    protected void LoseDatabase()
    {
        Restart();
        Array.ForEach(Directory.GetFiles(Folder), File.Delete);
    }

    /// <summary>"a t1 gen1 08:15, b t1 gen1 10:15" for the cases a and b.</summary>
    protected async Task AssertPlacesAsync(string expected)
    {
        var cases = expected.Split(", ").Select(place => place.Split(' ')[0]);
        Assert.Equal(
            expected,
            string.Join(", ", await Task.WhenAll(cases.Select(async id => $"{id} {await Hospital.PlaceAsync(id)}")))
        );
    }

    protected async Task AssertNothingIsWrittenAsync(Func<Task> during)
    {
        var before = await Hospital.VersionsAsync();
        await during();
        Assert.Equal(before, await Hospital.VersionsAsync());
    }
}
