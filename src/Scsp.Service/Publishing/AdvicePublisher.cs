using Scsp.Core.Steadiness;
using Scsp.Records.Reading;
using Scsp.Service.Approval;
using Scsp.Service.Cycles;
using Scsp.Storage.Decisions;

namespace Scsp.Service.Publishing;

/// <summary>Shows each decision, and writes nothing.</summary>
internal sealed class AdvicePublisher(CycleState state, Decider decider, Approvals approvals) : IPublisher
{
    public async Task<CycleReport?> PublishAsync(HospitalView view, CycleContext context, CancellationToken cancellation)
    {
        await approvals.WithdrawAsync(cancellation);
        if (await decider.DecideAsync(view, context.Request, cancellation) is not var (inputs, decision))
        {
            return null;
        }

        var (outcome, isNews) = await decider.LogUnwrittenAsync(view, inputs, decision, DecisionStatus.Advised, cancellation);

        // Advice that nobody has followed still stands, so its disruptions stay pending until the EHR no longer needs it.
        state.Memory = StandingAdvice.Remember(decision, state.Memory);
        return new CycleReport(view, outcome, DecisionStatus.Advised) { IsNews = isNews, Hold = state.Status.Doubt };
    }
}
