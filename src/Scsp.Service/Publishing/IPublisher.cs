using Scsp.Records.Reading;
using Scsp.Service.Approval;
using Scsp.Service.Cycles;

namespace Scsp.Service.Publishing;

/// <summary>A cycle's last steps: decide, and do with the decision what the mode allows.</summary>
internal interface IPublisher
{
    /// <returns>Null if there was news on the way, and the cycle must plan again.</returns>
    Task<CycleReport?> PublishAsync(HospitalView view, CycleContext context, CancellationToken cancellation);
}

/// <summary>One publisher for each mode. While automatic writing is paused, revisions wait for approval.</summary>
internal sealed class Publishers(
    ServiceSettings settings,
    AdvicePublisher advice,
    Approvals approvals,
    AutomaticPublisher automatic
)
{
    public IPublisher Current =>
        settings.Mode switch
        {
            Mode.Advise => advice,
            _ when approvals.AreNeeded => approvals,
            _ => automatic,
        };
}
