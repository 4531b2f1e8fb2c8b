namespace Scsp.Worker.Jobs;

/// <summary>
/// Spaces out the polls that the hook asks for. The first call after a lull is answered at once, as it may be an emergency.
/// While calls keep coming, each poll waits twice as long as the last, and answers all that came meanwhile.
/// </summary>
internal sealed class Debounce(TimeProvider time)
{
    private static readonly TimeSpan Shortest = TimeSpan.FromMilliseconds(100);
    private static readonly TimeSpan Longest = TimeSpan.FromSeconds(1);

    private long? _lastEnded;
    private TimeSpan _pause = Shortest;

    /// <summary>How long to wait before answering a call that has just been noticed.</summary>
    public TimeSpan NextWait()
    {
        var wait = _lastEnded is { } ended ? _pause - time.GetElapsedTime(ended) : TimeSpan.Zero;
        if (wait <= TimeSpan.Zero)
        {
            _pause = Shortest;
            return TimeSpan.Zero;
        }

        _pause = 2 * _pause < Longest ? 2 * _pause : Longest;
        return wait;
    }

    /// <param name="wrote">The EHR calls the hook for our own writes too, and that echo is no flood.</param>
    public void NotePoll(bool wrote)
    {
        _lastEnded = time.GetTimestamp();
        _pause = wrote ? Shortest : _pause;
    }
}
