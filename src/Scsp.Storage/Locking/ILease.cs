namespace Scsp.Storage.Locking;

/// <summary>The right to run a cycle.</summary>
internal interface ILease : IAsyncDisposable
{
    /// <summary>How long a worker waits for another's cycle before it gives up.</summary>
    static TimeSpan Patience => TimeSpan.FromMinutes(2);

    /// <summary>To be called just before anything is written.</summary>
    /// <exception cref="Database.StorageException">Another worker may have taken over.</exception>
    void AssertHeld();
}
