using Scsp.Core.Time;
using Scsp.Fhir;

namespace Scsp.Service.Cycles;

/// <summary>The last cycle's report, which a plain poll repeats if neither the minute nor the record has changed.</summary>
internal sealed class SettledReport(Ehr ehr)
{
    private (CycleReport Report, long Edition)? _last;

    /// <summary>The report, if it does. If not, it is forgotten.</summary>
    public CycleReport? StillHolds(CycleRequest request, Moment now)
    {
        var isPlainPoll = request is { Force: false, Reconcile: false, Survey: null };
        if (isPlainPoll && _last is var (report, edition) && edition == ehr.Mirror.Edition && report.View.Snapshot.Now == now)
        {
            return report with { IsNews = false };
        }

        Forget();
        return null;
    }

    /// <param name="edition">Of the mirror that the report rests on.</param>
    public void Keep(CycleReport? report, long edition) => _last = report is null ? null : (report, edition);

    public void Forget() => _last = null;
}
