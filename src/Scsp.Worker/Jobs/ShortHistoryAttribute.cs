using Hangfire.Common;
using Hangfire.States;
using Hangfire.Storage;

namespace Scsp.Worker.Jobs;

/// <summary>
/// Keeps a finished job for a day, unless it found no news. At a poll every few seconds, those would be tens of thousands and
/// would bury the rest.
/// </summary>
[AttributeUsage(AttributeTargets.Class)]
internal sealed class ShortHistoryAttribute : JobFilterAttribute, IApplyStateFilter
{
    public void OnStateApplied(ApplyStateContext context, IWriteOnlyTransaction transaction) =>
        context.JobExpirationTimeout = context.NewState switch
        {
            SucceededState { Result: JobOutcome.NoNews } => TimeSpan.FromSeconds(30),
            SucceededState => TimeSpan.FromDays(1),

            // While the EHR is down, every poll fails alike.
            _ => TimeSpan.FromHours(1),
        };

    public void OnStateUnapplied(ApplyStateContext context, IWriteOnlyTransaction transaction) { }
}
