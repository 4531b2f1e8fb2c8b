using Microsoft.Extensions.Logging;
using Scsp.Core;
using Scsp.Core.Decisions;
using Scsp.Core.Disruptions;
using Scsp.Service.Cycles;
using Scsp.Storage.Decisions;

namespace Scsp.Service.Monitoring;

/// <summary>
/// Turns cycles into logs and metrics. It names theatres and times but never a case, and says a lasting thing once.
/// </summary>
internal sealed partial class CycleMonitor(ILogger<CycleMonitor> logger) : ICycleListener
{
    private HashSet<object> _told = [];
    private string? _lastFailure;
    private string? _lastSetback;

    public void Completed(CycleReport report)
    {
        if (_lastFailure is not null)
        {
            _lastFailure = null;
            Recovered();
        }

        if (report.IsNews)
        {
            Tell(report);
        }

        HashSet<object> standing =
        [
            .. report.Outcome.Flags,
            .. report.View.SetAside.Select(aside => (aside.Key, aside.Reason)),
            .. report.Refusals,
            .. report.Notices,
        ];
        report.Outcome.Flags.Where(flag => !_told.Contains(flag)).ToList().ForEach(flag => Flagged(flag.Kind, flag.Reason));
        report
            .View.SetAside.Where(aside => !_told.Contains((aside.Key, aside.Reason)))
            .ToList()
            .ForEach(aside => SetAside($"{aside.Key}", aside.Reason));
        report.Refusals.Distinct().Where(refusal => !_told.Contains(refusal)).ToList().ForEach(Refused);
        report.Notices.Where(notice => !_told.Contains(notice)).ToList().ForEach(Noticed);
        if (report.Hold is { } hold && standing.Add(hold) && !_told.Contains(hold))
        {
            Held(hold);
        }

        _told = standing;
        foreach (var kind in Enum.GetValues<FlagKind>())
        {
            Telemetry.Flags.Record(
                report.Outcome.Flags.Count(flag => flag.Kind == kind),
                new KeyValuePair<string, object?>("kind", $"{kind}")
            );
        }

        Telemetry.SetAside.Record(report.View.SetAside.Count);
        Telemetry.BrakeOn.Record(report.Hold is null ? 0 : 1);
    }

    public void Failed(Exception failure)
    {
        if (failure.Message != _lastFailure)
        {
            _lastFailure = failure.Message;
            CycleFailed(failure is ScspException ? null : failure, failure.Message);
        }
    }

    public void Reconciled(int missed)
    {
        _lastSetback = null;
        if (missed > 0)
        {
            PollsMissed(missed);
        }
    }

    public void ReconciliationFailed(Exception failure)
    {
        if (failure.Message != _lastSetback)
        {
            _lastSetback = failure.Message;
            NotReconciled(failure is ScspException ? null : failure, failure.Message);
        }
    }

    private void Tell(CycleReport report)
    {
        foreach (var disruption in report.Outcome.Headlines().Select(response => response.Disruption))
        {
            var code = Disruption.CodeOf(disruption.Kind);
            Disrupted(code, disruption.Description);
            Telemetry.Disruptions.Add(1, new KeyValuePair<string, object?>("kind", code));
        }

        report.Outcome.Changes.ToList().ForEach(change => Changed(report.Status, change.Reason));
        Telemetry.Changes.Add(report.Outcome.Changes.Count, new KeyValuePair<string, object?>("status", $"{report.Status}"));
    }

    [LoggerMessage(1, LogLevel.Information, "{Code}: {Description}")]
    private partial void Disrupted(string code, string description);

    [LoggerMessage(2, LogLevel.Information, "{Status}: {Reason}")]
    private partial void Changed(DecisionStatus status, string reason);

    [LoggerMessage(3, LogLevel.Warning, "Needs a person ({Kind}): {Reason}")]
    private partial void Flagged(FlagKind kind, string reason);

    [LoggerMessage(4, LogLevel.Warning, "Set aside {Resource}: {Reason}")]
    private partial void SetAside(string resource, string reason);

    [LoggerMessage(5, LogLevel.Warning, "{Refusal}")]
    private partial void Refused(string refusal);

    [LoggerMessage(6, LogLevel.Error, "The brake is on: {Reason}")]
    private partial void Held(string reason);

    [LoggerMessage(7, LogLevel.Error, "The cycle failed, and will be tried again. {Reason}")]
    private partial void CycleFailed(Exception? defect, string reason);

    [LoggerMessage(8, LogLevel.Information, "Cycles are succeeding again")]
    private partial void Recovered();

    [LoggerMessage(9, LogLevel.Warning, "{Notice}")]
    private partial void Noticed(string notice);

    [LoggerMessage(
        10,
        LogLevel.Warning,
        "A reconciliation found {Count} changes that polls had missed. Check Fhir:OverlapSeconds"
    )]
    private partial void PollsMissed(int count);

    [LoggerMessage(11, LogLevel.Error, "The reconciliation failed, and will be tried again. {Reason}")]
    private partial void NotReconciled(Exception? defect, string reason);
}
