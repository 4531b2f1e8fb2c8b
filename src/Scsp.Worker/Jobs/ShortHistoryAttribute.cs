using Hangfire.Common;
using Hangfire.States;
using Hangfire.Storage;

namespace Scsp.Worker.Jobs;

/// <summary>Keeps finished jobs for an hour. At a poll every few seconds, Hangfire's day would be tens of thousands.</summary>
[AttributeUsage(AttributeTargets.Class)]
internal sealed class ShortHistoryAttribute : JobFilterAttribute, IApplyStateFilter
{
    public void OnStateApplied(ApplyStateContext context, IWriteOnlyTransaction transaction) =>
        context.JobExpirationTimeout = TimeSpan.FromHours(1);

    public void OnStateUnapplied(ApplyStateContext context, IWriteOnlyTransaction transaction) { }
}
