namespace Scsp.Fhir.Searching;

/// <summary>
/// Lets a cycle that may be booking an emergency have the EHR to itself. A reconciliation's requests wait meanwhile, but never
/// for long, so that a stream of news cannot starve it.
/// </summary>
internal sealed class RightOfWay(TimeProvider time)
{
    public static readonly TimeSpan LongestWait = TimeSpan.FromSeconds(2);

    private Task _taken = Task.CompletedTask;

    /// <summary>Others wait until the work has ended, however it ends.</summary>
    public Task<T> Take<T>(Task<T> work)
    {
        _taken = work;
        return work;
    }

    public async Task GiveWayAsync(CancellationToken cancellation)
    {
        await _taken.WaitAsync(LongestWait, time, cancellation).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        cancellation.ThrowIfCancellationRequested();
    }
}
