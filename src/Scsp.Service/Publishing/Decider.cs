using Scsp.Core.Decisions;
using Scsp.Fhir;
using Scsp.Fhir.Writing;
using Scsp.Records.Reading;
using Scsp.Records.Revising;
using Scsp.Service.Cycles;
using Scsp.Service.Monitoring;
using Scsp.Storage.Decisions;

namespace Scsp.Service.Publishing;

/// <summary>Asks the engine for one decision, for the modes that offer no choice.</summary>
internal sealed class Decider(Ehr ehr, CycleState state, Engine engine)
{
    /// <returns>Null if confirming the decision with the EHR brought news.</returns>
    public async Task<(DecisionInputs Inputs, Decision Decision)?> DecideAsync(
        HospitalView view,
        CycleRequest request,
        CancellationToken cancellation
    )
    {
        var inputs = new DecisionInputs(view.Snapshot, state.Memory, engine.Settings, request.Force);
        var decision = Telemetry.Trace("decide", () => engine.Decide(inputs.Snapshot, inputs.Memory, inputs.Force));
        return await ehr.ConfirmAsync(decision, view.Snapshot, cancellation) ? (inputs, decision) : null;
    }

    /// <summary>Logs a decision that is not being written, unless it repeats the last such one.</summary>
    /// <returns>Its outcome, and whether that is news.</returns>
    public async Task<(DecisionOutcome Outcome, bool IsNews)> LogUnwrittenAsync(
        HospitalView view,
        DecisionInputs inputs,
        Decision decision,
        DecisionStatus status,
        CancellationToken cancellation
    )
    {
        var revision = Revision.Of(decision, view, ehr.Contract, state.Notes, hold: null, approver: null);
        var outcome = Outcomes.Of(decision, revision, view);
        var fingerprint =
            outcome.Changes.Count == 0 ? null : StableId.Of($"{status}", outcome.Changes.Select(change => $"{change}"));
        var isNews = fingerprint is not null && fingerprint != state.Status.LastUnwritten;
        state.Status = state.Status with { LastUnwritten = fingerprint };
        if (isNews)
        {
            await state.SaveAsync(DecisionLog.Row(inputs, outcome, status), cancellation);
        }

        return (outcome, isNews);
    }
}
