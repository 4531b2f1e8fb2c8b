using System.Diagnostics;

namespace Scsp.Testing;

/// <summary>A third party's server from npm, run from its folder under <c>tests</c>. It ends when this process does.</summary>
public sealed class NodeServer : IDisposable
{
    private static readonly Lazy<Task<NodeServer>> SharedMedplum = new(() => StartAsync("medplum-ehr"));
    private static readonly Lazy<Task<NodeServer>> SharedProvider = new(() => StartAsync("identity-provider"));

    private readonly Process _process;

    private NodeServer(Process process, string address) => (_process, Address) = (process, address);

    /// <summary>With no slash at its end.</summary>
    public string Address { get; }

    public static Task<NodeServer> MedplumAsync() => SharedMedplum.Value;

    public static Task<NodeServer> IdentityProviderAsync() => SharedProvider.Value;

    public static async Task<NodeServer> StartAsync(string folder, params (string Name, string Value)[] environment)
    {
        var home = Path.Combine(Machine.Root, "tests", folder);
        if (Machine.FindOnPath("node") is not { } node || !Directory.Exists(Path.Combine(home, "node_modules")))
        {
            throw new MissingServiceException($"Node.js with the packages of tests/{folder}");
        }

        var start = new ProcessStartInfo(node, ["--no-warnings", "--experimental-websocket", "server.mjs"])
        {
            WorkingDirectory = home,
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            Environment = { ["PORT"] = "0", ["EXIT_WITH_PARENT"] = "1" },
        };
        Array.ForEach(environment, variable => start.Environment[variable.Name] = variable.Value);
        var process = Process.Start(start)!;
        var errors = process.StandardError.ReadToEndAsync();
        while (await process.StandardOutput.ReadLineAsync() is { } line)
        {
            if (line.Split(' ') is ["listening", var address])
            {
                _ = process.StandardOutput.ReadToEndAsync();
                return new NodeServer(process, address);
            }
        }

        throw new InvalidOperationException($"tests/{folder} did not start: {await errors}");
    }

    public void Dispose()
    {
        _process.Kill();
        _process.Dispose();
    }
}
