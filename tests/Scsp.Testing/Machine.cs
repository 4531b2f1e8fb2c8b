using System.Diagnostics;
using System.Net;
using System.Net.Sockets;

namespace Scsp.Testing;

/// <summary>A service that a test needs is not installed. Its message makes xUnit skip the test; <c>tests/run</c> allows no skips.</summary>
public sealed class MissingServiceException(string what)
    : Exception($"$XunitDynamicSkip${what} is not installed. tests/run installs it.");

/// <summary>The checkout, and the machine that it is on.</summary>
public static class Machine
{
    public static string Root { get; } = FindRoot(new DirectoryInfo(AppContext.BaseDirectory));

    /// <summary>A client that goes straight to loopback, and follows no redirect.</summary>
    public static HttpClient Http { get; } =
        new(
            new SocketsHttpHandler
            {
                UseProxy = false,
                AllowAutoRedirect = false,
                UseCookies = false,
            }
        );

    public static string? FindOnPath(string program) =>
        (Environment.GetEnvironmentVariable("PATH") ?? "")
            .Split(Path.PathSeparator)
            .Select(folder => Path.Combine(folder, OperatingSystem.IsWindows() ? $"{program}.exe" : program))
            .FirstOrDefault(File.Exists);

    public static int FreePort()
    {
        using var probe = new TcpListener(IPAddress.Loopback, 0);
        probe.Start();
        return ((IPEndPoint)probe.LocalEndpoint).Port;
    }

    /// <summary>Runs a program to its end, and throws if it fails.</summary>
    public static async Task<string> RunAsync(string program, params IEnumerable<string> arguments)
    {
        using var process = Process.Start(
            new ProcessStartInfo(program, arguments)
            {
                RedirectStandardOutput = true,
                RedirectStandardError = true,
                WorkingDirectory = Path.GetTempPath(),
            }
        )!;
        var (output, errors) = (process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
        await process.WaitForExitAsync();
        return process.ExitCode == 0
            ? await output
            : throw new InvalidOperationException($"{program} exited {process.ExitCode}: {await errors}");
    }

    /// <summary>Waits for something that another process is to bring about. The limit is only there to end a hang.</summary>
    public static async Task UntilAsync(Func<Task<bool>> condition, Func<string> what, int seconds = 90)
    {
        for (var began = Stopwatch.StartNew(); !await condition(); await Task.Delay(25))
        {
            if (began.Elapsed.TotalSeconds > seconds)
            {
                throw new TimeoutException($"Gave up waiting for {what()}");
            }
        }
    }

    private static string FindRoot(DirectoryInfo folder) =>
        File.Exists(Path.Combine(folder.FullName, "Scsp.Integration.sln")) ? folder.FullName : FindRoot(folder.Parent!);
}
