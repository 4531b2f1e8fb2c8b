using Npgsql;

namespace Scsp.Testing;

/// <summary>A throw-away PostgreSQL cluster on loopback, from the machine's own binaries.</summary>
public sealed class Postgres : IAsyncDisposable
{
    private static readonly Lazy<Task<Postgres>> Lazy = new(StartAsync);

    private readonly string _bin;
    private readonly string _data = Path.Combine(Path.GetTempPath(), $"scsp-postgres-{Guid.NewGuid():N}");
    private readonly int _port = Machine.FreePort();

    private Postgres(string bin) => _bin = bin;

    /// <summary>One cluster for all the tests that leave it running.</summary>
    public static Task<Postgres> SharedAsync() => Lazy.Value;

    public static async ValueTask StopSharedAsync()
    {
        if (Lazy is { IsValueCreated: true, Value.IsCompletedSuccessfully: true })
        {
            await (await Lazy.Value).DisposeAsync();
        }
    }

    public static async Task<Postgres> StartAsync()
    {
        var debian = Directory.Exists("/usr/lib/postgresql")
            ? Directory.GetDirectories("/usr/lib/postgresql").Select(version => $"{version}/bin/initdb")
            : [];
        var initdb = debian.Where(File.Exists).Max()
            ?? Machine.FindOnPath("initdb")
            ?? throw new MissingServiceException("PostgreSQL");
        var cluster = new Postgres(
            Path.GetDirectoryName(File.ResolveLinkTarget(initdb, returnFinalTarget: true)?.FullName ?? initdb)!
        );
        await cluster.RunAsync(
            "initdb",
            "--pgdata",
            cluster._data,
            "--username=scsp",
            "--auth=trust",
            "--no-sync",
            "--encoding=UTF8",
            "--locale=C"
        );
        await File.AppendAllTextAsync(
            Path.Combine(cluster._data, "postgresql.conf"),
            $"port={cluster._port}\nlisten_addresses='127.0.0.1'\nunix_socket_directories=''\nfsync=off\nmax_connections=200\n"
        );
        await cluster.ResumeAsync();
        return cluster;
    }

    /// <returns>Its connection string.</returns>
    public async Task<string> NewDatabaseAsync()
    {
        var (server, name) = ($"Host=127.0.0.1;Port={_port};Username=scsp;Password=database-secret", $"scsp_{Guid.NewGuid():N}");
        await using var connection = new NpgsqlConnection($"{server};Database=postgres;Pooling=false");
        await connection.OpenAsync();
        await using var create = new NpgsqlCommand($"CREATE DATABASE {name}", connection);
        await create.ExecuteNonQueryAsync();
        return $"{server};Database={name}";
    }

    /// <summary>Stops it as a crash would.</summary>
    public Task CrashAsync() => RunAsync("pg_ctl", "stop", "--pgdata", _data, "--mode=immediate");

    public Task ResumeAsync() => RunAsync("pg_ctl", "start", "--pgdata", _data, "--wait", "--log", Path.Combine(_data, "log"));

    /// <summary>Runs one of PostgreSQL's client programs against a database of this cluster.</summary>
    public Task<string> ClientAsync(string program, string connection, params string[] arguments) =>
        Machine.RunAsync(
            Path.Combine(_bin, program),
            [
                "--host=127.0.0.1",
                $"--port={_port}",
                "--username=scsp",
                $"--dbname={new NpgsqlConnectionStringBuilder(connection).Database}",
                .. arguments,
            ]
        );

    public async ValueTask DisposeAsync()
    {
        if (File.Exists(Path.Combine(_data, "postmaster.pid")))
        {
            await CrashAsync();
        }

        Directory.Delete(_data, recursive: true);
    }

    // The server refuses to run as root.
    private Task<string> RunAsync(string program, params string[] arguments) =>
        Environment.IsPrivilegedProcess && OperatingSystem.IsLinux()
            ? Machine.RunAsync(
                "setpriv",
                ["--reuid=65534", "--regid=65534", "--clear-groups", Path.Combine(_bin, program), .. arguments]
            )
            : Machine.RunAsync(Path.Combine(_bin, program), arguments);
}
