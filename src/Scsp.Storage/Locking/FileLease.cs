using Scsp.Storage.Database;

namespace Scsp.Storage.Locking;

/// <summary>An exclusive lock on a file beside the SQLite database, which the system releases if its holder dies.</summary>
internal sealed class FileLease(FileStream file) : ILease
{
    public static async Task<ILease> AcquireAsync(string directory, TimeProvider time, CancellationToken cancellation)
    {
        for (var began = time.GetTimestamp(); time.GetElapsedTime(began) < ILease.Patience; await Task.Delay(25, cancellation))
        {
            try
            {
                return new FileLease(
                    new FileStream(Path.Combine(directory, "cycle.lock"), FileMode.OpenOrCreate, FileAccess.Write, FileShare.None)
                );
            }
            catch (IOException) when (File.Exists(Path.Combine(directory, "cycle.lock")))
            {
                // Another process is in a cycle.
            }
        }

        throw new StorageException(
            $"Another scsp has been in one cycle on {directory} for minutes. Stop it, or choose another Storage:Directory."
        );
    }

    public void AssertHeld() => ObjectDisposedException.ThrowIf(!file.CanWrite, this);

    public ValueTask DisposeAsync() => file.DisposeAsync();
}
