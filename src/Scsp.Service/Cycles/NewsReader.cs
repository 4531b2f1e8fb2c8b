using Scsp.Core.Time;
using Scsp.Fhir;
using Scsp.Records.Reading;
using Scsp.Service.Monitoring;

namespace Scsp.Service.Cycles;

/// <summary>A cycle's first steps: bring the mirror up to date, and read the hospital from it.</summary>
internal sealed class NewsReader(Ehr ehr, CycleState state)
{
    /// <summary>The mirror's edition at the last <see cref="Look"/>.</summary>
    public long EditionLookedAt { get; private set; }

    public async Task ReadAsync(CycleContext context, Moment now, CancellationToken cancellation)
    {
        using var activity = Telemetry.Source.StartActivity("read");
        var isAskedToReconcile = context is { Request.Reconcile: true, Attempt: 1 };
        if (!isAskedToReconcile && ehr.CanPoll(state.Cursors))
        {
            await ehr.PollAsync(state.Cursors, cancellation);
            return;
        }

        var trustDeletions = context.Request.ReleasedBy is not null;
        var doubt = await ehr.ReconcileAsync(state.Cursors, now, trustDeletions, cancellation);
        state.Status = state.Status with { Doubt = doubt };
    }

    public HospitalView Look(Moment now)
    {
        EditionLookedAt = ehr.Mirror.Edition;
        return ehr.Look(state.Notes, now);
    }
}
