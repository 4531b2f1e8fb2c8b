using System.Data.Common;
using Microsoft.Data.Sqlite;
using Microsoft.EntityFrameworkCore;
using Npgsql;
using Scsp.Core;
using Scsp.Storage.Locking;

namespace Scsp.Storage.Database;

/// <summary>The database cannot be used just now.</summary>
internal sealed class StorageException(string message) : ScspException(message);

/// <summary>PostgreSQL if there is a connection string, and else a SQLite file that needs no set-up.</summary>
internal sealed class ScspDatabase
{
    private readonly string _connection;
    private readonly string _directory;
    private readonly TimeProvider _time;
    private bool _isMigrated;

    /// <exception cref="ScspException">The connection string is not one.</exception>
    public ScspDatabase(StorageSettings settings, string? postgres, TimeProvider time)
    {
        _directory = Path.GetFullPath(settings.Directory);
        _time = time;
        IsPostgres = postgres is not null;
        _connection = postgres is null
            ? new SqliteConnectionStringBuilder { DataSource = Path.Combine(_directory, "scsp.db"), Pooling = false }.ToString()
            : Tuned(postgres);
    }

    public bool IsPostgres { get; }

    /// <summary>For the job store, which shares a PostgreSQL database.</summary>
    public string ConnectionString => _connection;

    /// <summary>Where it is, with no secret.</summary>
    public string Description =>
        IsPostgres && new NpgsqlConnectionStringBuilder(_connection) is var parts
            ? $"PostgreSQL database {parts.Database} on {parts.Host}"
            : $"SQLite in {_directory}";

    /// <summary>
    /// Waits for the right to run a cycle, which only one worker has at a time, and brings the schema up to date.
    /// </summary>
    public async Task<ILease> LockAsync(CancellationToken cancellation)
    {
        var lease = await GuardAsync(async () =>
            IsPostgres
                ? await AdvisoryLease.AcquireAsync(_connection, _time, cancellation)
                : await FileLease.AcquireAsync(CreateDirectory(), _time, cancellation)
        );
        try
        {
            _isMigrated = _isMigrated || await UseAsync(context => MigrateAsync(context, cancellation));
            return lease;
        }
        catch
        {
            await lease.DisposeAsync();
            throw;
        }
    }

    /// <summary>Creates or upgrades the schema.</summary>
    public async Task PrepareAsync(CancellationToken cancellation) => await (await LockAsync(cancellation)).DisposeAsync();

    /// <summary>Tests the connection, changing nothing. A SQLite file that is yet to be made passes.</summary>
    public Task PingAsync(CancellationToken cancellation) =>
        !IsPostgres && !File.Exists(Path.Combine(_directory, "scsp.db"))
            ? Task.CompletedTask
            : UseAsync(context =>
                context.Database.ExecuteSqlRawAsync(IsPostgres ? "SELECT 1" : "PRAGMA schema_version", cancellation)
            );

    /// <summary>Tests the connection, and that the service may create and change its tables. It changes nothing.</summary>
    /// <exception cref="StorageException">It may not.</exception>
    public async Task CheckRightsAsync(CancellationToken cancellation)
    {
        await PingAsync(cancellation);
        var grants = IsPostgres ? await UseAsync(context => PostgresRights.MissingAsync(context, cancellation)) : [];
        if (grants.Count > 0)
        {
            throw new StorageException(
                $"This user may not create or change the service's tables in the {Description}. "
                    + $"Have its owner run: {string.Join("; ", grants)};"
            );
        }
    }

    /// <exception cref="StorageException">The database failed.</exception>
    public Task<T> UseAsync<T>(Func<ScspContext, Task<T>> work) =>
        GuardAsync(async () =>
        {
            await using ScspContext context = IsPostgres ? new PostgresContext(_connection) : new SqliteContext(_connection);
            context.ChangeTracker.QueryTrackingBehavior = QueryTrackingBehavior.NoTracking;
            return await work(context);
        });

    private static string Tuned(string connection)
    {
        try
        {
            var parts = new NpgsqlConnectionStringBuilder(connection);
            ArgumentException.ThrowIfNullOrEmpty(parts.Host);

            // A worker that freezes must not keep its locks.
            parts.Options =
                $"{parts.Options} -c idle_in_transaction_session_timeout={AdvisoryLease.Expiry.TotalMilliseconds}".Trim();
            return parts.ToString();
        }
        catch (Exception failure) when (failure is ArgumentException or FormatException or KeyNotFoundException)
        {
            throw new ScspException(
                "ConnectionStrings:Scsp is not a PostgreSQL connection string. "
                    + "Write it as Host=db;Database=scsp;Username=scsp;Password=..."
            );
        }
    }

    private async Task<bool> MigrateAsync(ScspContext context, CancellationToken cancellation)
    {
        var applied = (await context.Database.GetAppliedMigrationsAsync(cancellation)).ToList();
        var known = context.Database.GetMigrations().ToList();
        if (applied.Except(known).Any())
        {
            throw new ScspException(
                $"The {Description} was written by a later version of Scsp. Run that version, or restore a backup."
            );
        }

        if (applied.Count < known.Count)
        {
            if (!IsPostgres)
            {
                // EF's own lock is a table that outlives a crash. We hold the cycle's lock, so any that is left is stale.
                await context.Database.ExecuteSqlRawAsync(
                    "DROP TABLE IF EXISTS __EFMigrationsLock; PRAGMA journal_mode = WAL",
                    cancellation
                );
            }

            await context.Database.MigrateAsync(cancellation);
        }

        return true;
    }

    private string CreateDirectory()
    {
        try
        {
            const UnixFileMode OwnerOnly = UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute;
            return (
                OperatingSystem.IsWindows()
                    ? Directory.CreateDirectory(_directory)
                    : Directory.CreateDirectory(_directory, OwnerOnly)
            ).FullName;
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw new ScspException(
                $"Storage:Directory '{_directory}' cannot be created ({failure.Message}). "
                    + "Choose a folder that this user may write."
            );
        }
    }

    private async Task<T> GuardAsync<T>(Func<Task<T>> work)
    {
        try
        {
            return await work();
        }
        catch (Exception failure) when ((failure as DbException ?? failure.InnerException as DbException) is { } cause)
        {
            _isMigrated = false;
            if (IsPostgres)
            {
                // After a restart of the server, every pooled connection is dead.
                using var connection = new NpgsqlConnection(_connection);
                NpgsqlConnection.ClearPool(connection);
            }

            var remedy = IsPostgres
                ? "Check ConnectionStrings:Scsp and the server."
                : "Check Storage:Directory, or restore a backup.";
            throw new StorageException(
                $"The {Description} cannot be used ({cause.Message.Split('\n')[0].TrimEnd('.')}). {remedy}"
            );
        }
    }
}
