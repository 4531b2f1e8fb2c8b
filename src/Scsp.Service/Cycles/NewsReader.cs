using Scsp.Core.Time;
using Scsp.Fhir;
using Scsp.Records.Reading;
using Scsp.Service.Monitoring;

namespace Scsp.Service.Cycles;

/// <summary>A cycle's first steps: bring the mirror up to date, and read the hospital from it.</summary>
internal sealed class NewsReader(Ehr ehr, CycleState state, ReconciliationHealth health)
{
    /// <summary>The mirror's edition at the last <see cref="Look"/>.</summary>
    public long EditionLookedAt { get; private set; }

    public async Task ReadAsync(CycleContext context, Moment now, CancellationToken cancellation)
    {
        using var activity = Telemetry.Source.StartActivity("read");
        if (context is { Request.Reconcile: true, Attempt: 1 } || !Ehr.CanPoll(state.Cursors))
        {
            await ReconcileAsync(trustDeletions: context.Request.ReleasedBy is not null, now, cancellation);
        }
        else if (context is { Request.Survey: { } survey, Attempt: 1 })
        {
            health.NoteSuccess(await ehr.MergeAsync(survey, state.Cursors, now, cancellation));
            state.Status = state.Status with { Doubt = survey.Doubt };
        }
        else if (context is { Request.IsPressing: true, Attempt: 1 })
        {
            await ehr.PollQuicklyAsync(state.Cursors, now, cancellation);
        }
        else
        {
            await ehr.PollAsync(state.Cursors, now, cancellation);
        }
    }

    public HospitalView Look(Moment now)
    {
        EditionLookedAt = ehr.Mirror.Edition;
        return ehr.Look(state.Notes, now);
    }

    private async Task ReconcileAsync(bool trustDeletions, Moment now, CancellationToken cancellation)
    {
        try
        {
            state.Status = state.Status with
            {
                Doubt = await ehr.ReconcileAsync(state.Cursors, now, trustDeletions, cancellation),
            };
            health.NoteSuccess(missed: 0);
        }
        catch (Exception failure) when (!cancellation.IsCancellationRequested)
        {
            health.NoteFailure(failure);
            throw;
        }
    }
}
