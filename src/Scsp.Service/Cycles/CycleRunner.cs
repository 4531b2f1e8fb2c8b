using System.Diagnostics;
using Scsp.Core;
using Scsp.Fhir.Client;
using Scsp.Service.Monitoring;

namespace Scsp.Service.Cycles;

/// <summary>Runs one worker's cycles one at a time, whoever asks, and knows how they have been going.</summary>
internal sealed class CycleRunner(Cycle cycle, ReconciliationHealth health, IEnumerable<ICycleListener> listeners) : IDisposable
{
    private readonly SemaphoreSlim _turn = new(1);
    private readonly TimeProvider _time = TimeProvider.System;
    private int _pollsWaiting;
    private long _lastBegan;
    private long _lastGood;

    /// <summary>The last cycle that succeeded.</summary>
    public CycleReport? Latest { get; private set; }

    /// <summary>Why the last cycle failed; null if it did not.</summary>
    public Exception? Failure { get; private set; }

    public TimeSpan SinceLastBegan => _lastBegan == 0 ? TimeSpan.MaxValue : _time.GetElapsedTime(_lastBegan);

    public TimeSpan? SinceLastGood => _lastGood == 0 ? null : _time.GetElapsedTime(_lastGood);

    /// <summary>A plain cycle, unless one is already waiting to begin, which will see the same news.</summary>
    /// <returns>Null if one was.</returns>
    public async Task<CycleReport?> PollAsync(string trigger, CancellationToken cancellation)
    {
        var isOneWaiting = Interlocked.Exchange(ref _pollsWaiting, 1) == 1;
        return isOneWaiting ? null : await RunAsync(new CycleRequest(trigger), cancellation);
    }

    /// <exception cref="ScspException">The EHR or the database failed.</exception>
    public async Task<CycleReport> RunAsync(CycleRequest request, CancellationToken cancellation)
    {
        try
        {
            await _turn.WaitAsync(cancellation);
        }
        finally
        {
            _pollsWaiting = 0;
        }

        using var activity = Telemetry.Source.StartActivity("cycle")?.SetTag("trigger", request.Trigger);
        _lastBegan = _time.GetTimestamp();
        try
        {
            // Settings may have changed since the mirror was stored, so a worker begins by reading everything.
            var report = await cycle.RunAsync(request with { Reconcile = request.Reconcile || !health.HasBegun }, cancellation);
            if (Failure is not null)
            {
                health.RetrySoon();
            }

            _lastGood = _time.GetTimestamp();
            Latest = report;
            Failure = null;
            listeners.ToList().ForEach(listener => listener.Completed(report));
            return report;
        }
        catch (Exception failure) when (!cancellation.IsCancellationRequested)
        {
            Failure = failure;
            activity?.SetStatus(ActivityStatusCode.Error);
            listeners.ToList().ForEach(listener => listener.Failed(failure));
            throw;
        }
        finally
        {
            var outcome = Failure switch
            {
                null => "ok",
                EhrException => "ehr",
                ScspException => "database",
                _ => "defect",
            };
            Telemetry.Cycles.Record(
                _time.GetElapsedTime(_lastBegan).TotalSeconds,
                new("trigger", request.Trigger),
                new("outcome", outcome)
            );
            _turn.Release();
        }
    }

    /// <summary>Does something short with what cycles own, while none of this worker's is running.</summary>
    public async Task<T> BetweenCyclesAsync<T>(Func<T> work, CancellationToken cancellation)
    {
        await _turn.WaitAsync(cancellation);
        try
        {
            return work();
        }
        finally
        {
            _turn.Release();
        }
    }

    public void Dispose() => _turn.Dispose();
}

/// <summary>Hears how each cycle ended, before the next begins.</summary>
internal interface ICycleListener
{
    void Completed(CycleReport report);

    void Failed(Exception failure) { }

    /// <param name="missed">How many changes it found that no poll had.</param>
    void Reconciled(int missed) { }

    void ReconciliationFailed(Exception failure) { }
}
