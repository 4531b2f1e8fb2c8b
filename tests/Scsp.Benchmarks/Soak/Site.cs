using System.Collections.Concurrent;
using System.Globalization;
using Scsp.Testing;

namespace Scsp.Benchmarks.Soak;

/// <summary>Worker processes on one PostgreSQL, which reach Medplum through WireMock. Between steps, their calls are held at the door.</summary>
internal sealed class Site(Postgres postgres, TestHospital ehr, string connection, int size) : IAsyncDisposable
{
    private const string Secret = "a-secret-for-the-soak";

    private readonly DirectoryInfo _clocks = Directory.CreateTempSubdirectory("scsp-soak-");
    private readonly ScspProcess[] _workers = new ScspProcess[size];
    private readonly ConcurrentDictionary<int, string> _addresses = [];
    private volatile TaskCompletionSource _door = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private volatile Action<string, long>? _onLine;

    public Postgres Postgres => postgres;

    public FaultyEhr Wire { get; } = new(ehr.BaseUrl);

    /// <summary>How many minutes each worker's clock is ahead.</summary>
    public int[] Skews { get; } = new int[size];

    /// <summary>The end of each worker's log.</summary>
    public string Logs =>
        string.Join("\n\n", _workers.Select(worker => string.Join('\n', worker.Errors.Split('\n').TakeLast(25))));

    public ScspProcess this[int worker] => _workers[worker];

    /// <summary>Which worker made a call.</summary>
    public static int CallerOf(EhrCall call) =>
        int.Parse(call.Headers["Authorization"].Split(' ')[1], CultureInfo.InvariantCulture);

    public void Start(DateTimeOffset now)
    {
        Wire.Door = () => _door.Task;
        SetClocks(now);
        Enumerable.Range(0, size).ToList().ForEach(Launch);
    }

    public void SetClocks(DateTimeOffset now)
    {
        for (var worker = 0; worker < size; worker++)
        {
            File.WriteAllText(ClockOf(-1), $"{now.AddMinutes(Skews[worker]):O}");
            File.Move(ClockOf(-1), ClockOf(worker), overwrite: true);
        }
    }

    /// <summary>kill -9, and a new process in its place.</summary>
    public async Task KillAsync(int worker)
    {
        _addresses.TryRemove(worker, out _);
        await _workers[worker].DisposeAsync();
        Launch(worker);
    }

    /// <summary>Lets the workers run until so many cycles that began after this call have succeeded, or until <paramref name="unless"/> is done.</summary>
    /// <param name="thenClose">Shuts the door as the last of them ends, so that the EHR shows their work and no later cycle's.</param>
    /// <returns>How many failed meanwhile.</returns>
    public Task<int> CyclesAsync(int count, bool thenClose, Task? unless = null) =>
        CyclesAsync(count, DateTime.UtcNow.Ticks, thenClose, unless);

    public Task AnyGoodCycleAsync() => CyclesAsync(1, since: 0, thenClose: false, unless: null);

    /// <summary>The first worker's heap after a full collection.</summary>
    public async Task<long> HeapAsync()
    {
        var heap = new TaskCompletionSource<long>(TaskCreationOptions.RunContinuationsAsynchronously);
        _onLine = (word, bytes) => _ = word == "heap" && heap.TrySetResult(bytes);
        _workers[0].Input.WriteLine();
        return await heap.Task;
    }

    public async ValueTask DisposeAsync()
    {
        await Task.WhenAll(_workers.Select(worker => worker.DisposeAsync().AsTask()));
        _door.TrySetResult();
        Wire.Dispose();
        _clocks.Delete(recursive: true);
    }

    private async Task<int> CyclesAsync(int count, long since, bool thenClose, Task? unless)
    {
        var (failed, done) = (0, new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously));
        _onLine = (word, began) =>
        {
            Interlocked.Add(ref failed, word == "failed" && began >= since ? 1 : 0);
            if (word == "good" && began >= since && Interlocked.Decrement(ref count) == 0)
            {
                _door = thenClose ? new(TaskCreationOptions.RunContinuationsAsynchronously) : _door;
                done.SetResult();
            }
        };
        _door.TrySetResult();
        var over = Task.WhenAny(done.Task, unless ?? done.Task);
        await Machine.UntilAsync(
            async () =>
            {
                WakeAll();
                return await Task.WhenAny(over, Task.Delay(250)) == over;
            },
            () => $"a good cycle:\n{Logs}",
            seconds: 300
        );
        _onLine = null;
        return _workers.FirstOrDefault(worker => worker.Output.Contains("defect ")) is { } broken
            ? throw new InvalidOperationException(broken.Errors)
            : failed;
    }

    private string ClockOf(int worker) => Path.Combine(_clocks.FullName, $"{worker}");

    // The hook saves waiting for the next poll. Nobody waits for its answer, since a worker may be frozen.
    private void WakeAll()
    {
        foreach (var address in _addresses.Values)
        {
            _ = Machine.Http.SendAsync(
                new(HttpMethod.Post, $"{address}/hooks/fhir") { Headers = { Authorization = new("Bearer", Secret) } }
            );
        }
    }

    private void Launch(int worker)
    {
        Dictionary<string, string?> settings = new(ehr.Settings())
        {
            ["Fhir:BaseUrl"] = Wire.BaseUrl,
            ["Fhir:Auth:Token"] = $"{worker}",
            ["ConnectionStrings:Scsp"] = connection,
            ["Hook:Secret"] = Secret,
            ["Urls"] = "http://127.0.0.1:0",
        };
        _workers[worker] = new ScspProcess("Scsp.Benchmarks.dll", settings, ["soak", "--worker", ClockOf(worker)], line =>
        {
            switch (line.Split(' '))
            {
                case ["listening", var address]:
                    _addresses[worker] = address;
                    break;
                case [var word, var number]:
                    _onLine?.Invoke(word, long.Parse(number, CultureInfo.InvariantCulture));
                    break;
            }
        });
    }
}
