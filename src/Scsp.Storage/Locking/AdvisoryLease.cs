using Npgsql;
using Scsp.Storage.Database;

namespace Scsp.Storage.Locking;

/// <summary>
/// A PostgreSQL advisory lock, held by an open transaction that a heartbeat keeps from going idle. If the holder dies its
/// connection closes; if it freezes, the server ends the idle transaction. The holder stops trusting the lock well
/// before the server could have given it to another.
/// </summary>
internal sealed class AdvisoryLease : ILease
{
    private const long Key = 0x5343_5350;
    private static readonly TimeSpan Beat = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan Trust = TimeSpan.FromSeconds(5);

    private readonly NpgsqlConnection _connection;
    private readonly TimeProvider _time;
    private readonly PeriodicTimer _timer;
    private readonly Task _heartbeat;
    private long _lastBeat;

    private AdvisoryLease(NpgsqlConnection connection, TimeProvider time, long asked)
    {
        _connection = connection;
        _time = time;
        _lastBeat = asked;
        _timer = new PeriodicTimer(Beat, time);
        _heartbeat = BeatAsync();
    }

    /// <summary>How long the server lets a transaction stand idle.</summary>
    public static TimeSpan Expiry { get; } = TimeSpan.FromSeconds(8);

    public static async Task<ILease> AcquireAsync(string connectionString, TimeProvider time, CancellationToken cancellation)
    {
        var connection = new NpgsqlConnection(connectionString);
        try
        {
            await connection.OpenAsync(cancellation);
            await connection.BeginTransactionAsync(cancellation);
            await using (
                var wait = new NpgsqlCommand($"SELECT pg_advisory_xact_lock({Key})", connection)
                {
                    CommandTimeout = (int)ILease.Patience.TotalSeconds,
                }
            )
            {
                await wait.ExecuteNonQueryAsync(cancellation);
            }

            return new AdvisoryLease(connection, time, await PingAsync(connection, time));
        }
        catch
        {
            await connection.DisposeAsync();
            throw;
        }
    }

    public void AssertHeld()
    {
        if (_heartbeat.IsCompleted || _time.GetElapsedTime(Volatile.Read(ref _lastBeat)) > Trust)
        {
            throw new StorageException(
                "This worker lost its hold on the cycle lock, so it wrote nothing more. The next cycle starts afresh."
            );
        }
    }

    public async ValueTask DisposeAsync()
    {
        _timer.Dispose();
        await _heartbeat;
        try
        {
            await _connection.DisposeAsync();
        }
        catch (NpgsqlException)
        {
            // The server has ended the session, and so the lock, already.
        }
    }

    /// <returns>A timestamp at which the lock was certainly held.</returns>
    private static async Task<long> PingAsync(NpgsqlConnection connection, TimeProvider time)
    {
        var asked = time.GetTimestamp();
        await using var ping = new NpgsqlCommand("SELECT 1", connection) { CommandTimeout = (int)Trust.TotalSeconds };
        await ping.ExecuteNonQueryAsync();
        return asked;
    }

    private async Task BeatAsync()
    {
        try
        {
            while (await _timer.WaitForNextTickAsync())
            {
                Volatile.Write(ref _lastBeat, await PingAsync(_connection, _time));
            }
        }
        catch (NpgsqlException)
        {
            // The lock went with the connection. That the heartbeat has ended is how AssertHeld knows.
        }
    }
}
