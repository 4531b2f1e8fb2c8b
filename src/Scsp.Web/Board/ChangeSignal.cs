using Scsp.Records.Reading;
using Scsp.Service.Cycles;

namespace Scsp.Web.Board;

/// <summary>Wakes whoever waits for the board to change. A cycle pays the same for it, however many do.</summary>
internal sealed class ChangeSignal : ICycleListener
{
    private TaskCompletionSource _next = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private HospitalView? _shown;

    /// <summary>Completes when a cycle next sees something new, or fails.</summary>
    public Task Next => Volatile.Read(ref _next).Task;

    public void Completed(CycleReport report)
    {
        if (!ReferenceEquals(report.View, _shown))
        {
            _shown = report.View;
            Raise();
        }
    }

    public void Failed(Exception failure)
    {
        _shown = null;
        Raise();
    }

    private void Raise() => Interlocked.Exchange(ref _next, new(TaskCreationOptions.RunContinuationsAsynchronously)).SetResult();
}
