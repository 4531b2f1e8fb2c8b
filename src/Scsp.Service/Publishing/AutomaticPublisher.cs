using Scsp.Fhir;
using Scsp.Fhir.Writing;
using Scsp.Records.Reading;
using Scsp.Service.Approval;
using Scsp.Service.Cycles;
using Scsp.Storage.Decisions;

namespace Scsp.Service.Publishing;

/// <summary>Writes each decision at once, unless the brake holds it.</summary>
internal sealed class AutomaticPublisher(
    Ehr ehr,
    CycleState state,
    Decider decider,
    Brake brake,
    Outbox outbox,
    Approvals approvals
) : IPublisher
{
    public async Task<CycleReport?> PublishAsync(HospitalView view, CycleContext context, CancellationToken cancellation)
    {
        await approvals.WithdrawAsync(cancellation);
        if (await decider.DecideAsync(view, context.Request, cancellation) is not var (inputs, decision))
        {
            return null;
        }

        var releasedBy = context.Request.ReleasedBy;
        var hold = releasedBy is not null ? null : state.Status.Doubt ?? brake.Objection(inputs, decision);
        if (hold is not null)
        {
            await decider.LogUnwrittenAsync(view, inputs, decision, DecisionStatus.Held, cancellation);
            inputs = Brake.OnlyForced(inputs);
            decision = inputs.Decide();
        }

        var revision = Revision.Of(decision, view, ehr.Contract, state.Notes, Brake.Notice(hold), releasedBy);
        var outcome = Outcomes.Of(decision, revision, view) with { By = releasedBy };
        var isNews = outcome.Changes.Count > 0 || (hold is null && decision.Responses.Count > 0);
        revision.Declare(state.Notes, view, decision.Plan);
        if (!await outbox.SendAsync(view, inputs, outcome, revision, isNews, context, cancellation))
        {
            return null;
        }

        // While the brake is on, the disruptions behind the held revision stay pending.
        state.Memory = hold is null ? decision.Memory : state.Memory;
        return new CycleReport(view, outcome, DecisionStatus.Written)
        {
            IsNews = isNews,
            Hold = hold,
            Refusals = context.Refusals,
            After = revision.Moves.Count == 0 ? view : ehr.Look(state.Notes, view.Snapshot.Now),
        };
    }
}
