using System.Collections.Concurrent;
using System.Diagnostics;
using System.Text.RegularExpressions;

namespace Scsp.Testing;

/// <summary>The <c>scsp</c> program, run as a user would run it.</summary>
public sealed partial class ScspProcess : IAsyncDisposable
{
    private readonly ConcurrentQueue<string> _output = [];
    private readonly ConcurrentQueue<string> _errors = [];
    private readonly DirectoryInfo _home = Directory.CreateTempSubdirectory("scsp-test-");
    private readonly Process _process;

    /// <param name="settings">Passed as environment variables.</param>
    public ScspProcess(IEnumerable<KeyValuePair<string, string?>> settings, params string[] arguments)
        : this("scsp.dll", settings, arguments, _ => { }) { }

    /// <summary>Runs another program that hosts the service.</summary>
    /// <param name="onOutput">Hears each line as it is printed.</param>
    public ScspProcess(
        string program,
        IEnumerable<KeyValuePair<string, string?>> settings,
        string[] arguments,
        Action<string> onOutput
    )
    {
        var start = new ProcessStartInfo("dotnet", [Path.Combine(AppContext.BaseDirectory, program), .. arguments])
        {
            WorkingDirectory = _home.FullName,
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            Environment = { ["TZ"] = "America/Los_Angeles", ["TMPDIR"] = _home.FullName },
        };
        foreach (var (name, value) in settings)
        {
            start.Environment[name.Replace(":", "__")] = value;
        }

        _process = Process.Start(start)!;
        _process.OutputDataReceived += (_, line) => _output.Enqueue(line.Data ?? "");
        _process.OutputDataReceived += (_, line) => onOutput(line.Data ?? "");
        _process.ErrorDataReceived += (_, line) => _errors.Enqueue(line.Data ?? "");
        _process.BeginOutputReadLine();
        _process.BeginErrorReadLine();
    }

    public TextWriter Input => _process.StandardInput;

    public string Output => string.Join('\n', _output);

    public string Errors => string.Join('\n', _errors);

    /// <summary>Where it listens, once <see cref="ListeningAsync"/> has returned.</summary>
    public string Address { get; private set; } = "";

    public bool HasExited => _process.HasExited;

    public long ResidentBytes => Refreshed.WorkingSet64;

    public long PeakResidentBytes => Refreshed.PeakWorkingSet64;

    private Process Refreshed
    {
        get
        {
            _process.Refresh();
            return _process;
        }
    }

    public static async Task<(int ExitCode, string Output, string Errors)> RunAsync(
        IEnumerable<KeyValuePair<string, string?>> settings,
        params string[] arguments
    )
    {
        await using var scsp = new ScspProcess(settings, arguments);
        return (await scsp.ExitAsync(), scsp.Output, scsp.Errors);
    }

    /// <summary>Starts <c>serve</c> or <c>demo</c> on a free port.</summary>
    public static async Task<ScspProcess> ListeningAsync(
        IEnumerable<KeyValuePair<string, string?>> settings,
        params string[] arguments
    )
    {
        var scsp = new ScspProcess([new("Urls", "http://127.0.0.1:0"), .. settings], arguments);
        await scsp.UntilAsync(() => Task.FromResult(Listening().IsMatch(scsp.Errors + scsp.Output)), "it to listen");
        scsp.Address = Listening().Match(scsp.Errors + scsp.Output).Groups[1].Value;
        return scsp;
    }

    /// <summary>Starts <c>serve</c>, and waits for its first good cycle.</summary>
    public static async Task<ScspProcess> ServeAsync(IEnumerable<KeyValuePair<string, string?>> settings)
    {
        var scsp = await ListeningAsync(settings, "serve");
        await scsp.UntilAsync(scsp.IsReadyAsync, "it to be ready");
        return scsp;
    }

    public async Task<bool> IsReadyAsync()
    {
        using var reply = await Machine.Http.GetAsync($"{Address}/health/ready");
        return reply.IsSuccessStatusCode;
    }

    /// <summary>Waits for a condition, and shows the program's log if it never holds.</summary>
    public Task UntilAsync(Func<Task<bool>> condition, string what) =>
        Machine.UntilAsync(
            async () =>
                await condition()
                || (
                    HasExited ? throw new InvalidOperationException($"scsp exited while we waited for {what}:\n{Errors}") : false
                ),
            () => $"{what}:\n{Errors}"
        );

    /// <param name="signal">Such as TERM, STOP or CONT.</param>
    public Task SignalAsync(string signal) => Machine.RunAsync("sh", "-c", $"kill -{signal} {_process.Id}");

    public async Task<int> ExitAsync()
    {
        await _process.WaitForExitAsync().WaitAsync(TimeSpan.FromMinutes(3));
        return _process.ExitCode;
    }

    /// <summary>Kills it, as <c>kill -9</c> does.</summary>
    public async ValueTask DisposeAsync()
    {
        _process.Kill();
        await _process.WaitForExitAsync();
        _home.Refresh();
        if (_home.Exists)
        {
            _home.Delete(recursive: true);
        }
    }

    [GeneratedRegex(@"(?:Listening on|Jobs +) ?(http://[\d.]+:\d+)")]
    private static partial Regex Listening();
}
