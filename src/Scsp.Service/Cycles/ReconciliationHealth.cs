using Scsp.Core;
using Scsp.Service.Monitoring;

namespace Scsp.Service.Cycles;

/// <summary>
/// How reconciliations are going. A good poll says nothing about that: it cannot see a deletion, or its own gaps.
/// </summary>
internal sealed class ReconciliationHealth(ServiceSettings settings, IEnumerable<ICycleListener> listeners)
{
    private readonly TimeProvider _time = TimeProvider.System;
    private volatile Setback? _setback;

    /// <summary>Whether this worker has tried one yet.</summary>
    public bool HasBegun { get; private set; }

    /// <summary>Why the last one failed; null if it did not.</summary>
    public string? Failure => _setback?.Reason;

    /// <summary>How many changes this worker's reconciliations have found that no poll had.</summary>
    public int Missed { get; private set; }

    /// <summary>How long to leave the server alone after a failure. It doubles each time, up to the usual interval.</summary>
    public TimeSpan? UntilRetry => _setback is { } setback ? setback.Pause - _time.GetElapsedTime(setback.At) : null;

    public void NoteSuccess(int missed)
    {
        HasBegun = true;
        _setback = null;
        Missed += missed;
        Telemetry.Missed.Add(missed);
        Telemetry.ReconciliationFailing.Record(0);
        listeners.ToList().ForEach(listener => listener.Reconciled(missed));
    }

    public void NoteFailure(Exception failure)
    {
        var pause = 2 * _setback?.Pause ?? TimeSpan.Zero;
        var seconds = Math.Clamp(pause.TotalSeconds, settings.PollSeconds, 60 * settings.ReconcileMinutes);
        var reason = failure is ScspException ? failure.Message : "The service's log says why.";
        HasBegun = true;
        _setback = new Setback(reason, _time.GetTimestamp(), TimeSpan.FromSeconds(seconds));
        Telemetry.ReconciliationFailing.Record(1);
        listeners.ToList().ForEach(listener => listener.ReconciliationFailed(failure));
    }

    /// <summary>Cycles have recovered from an outage, which may be all that was wrong.</summary>
    public void RetrySoon() => _setback = _setback is { } setback ? setback with { Pause = TimeSpan.Zero } : null;

    private sealed record Setback(string Reason, long At, TimeSpan Pause);
}
