using Scsp.Service.Cycles;

namespace Scsp.Worker.Jobs;

/// <summary>
/// Tries a failed reconciliation again once its pause is over. The job may next run on another worker, or too late.
/// </summary>
internal sealed class ReconciliationRetries(Reconciler reconciler, ReconciliationHealth health, CycleRunner runner)
    : BackgroundService
{
    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var timer = new PeriodicTimer(TimeSpan.FromMilliseconds(500));
        while (await timer.WaitForNextTickAsync(stoppingToken))
        {
            // While polls fail too, the EHR is down and has no use for more requests.
            if (health.UntilRetry <= TimeSpan.Zero && runner.Failure is null)
            {
                await reconciler.RunAsync("retry", stoppingToken).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            }
        }
    }
}
