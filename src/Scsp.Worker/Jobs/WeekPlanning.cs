using Scsp.Core;
using Scsp.Service.Admissions;

namespace Scsp.Worker.Jobs;

/// <summary>Plans the weeks ahead whenever that falls due between the nightly runs.</summary>
internal sealed partial class WeekPlanning(WeekPlanKeeper keeper, ILogger<WeekPlanning> logger) : BackgroundService
{
    private static readonly TimeSpan AfterFailure = TimeSpan.FromSeconds(5);

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        while (!stoppingToken.IsCancellationRequested)
        {
            try
            {
                await keeper.UntilDueAsync(stoppingToken);
                await keeper.PlanAsync(stoppingToken);
            }
            catch (Exception failure) when (!stoppingToken.IsCancellationRequested)
            {
                LogFailure(failure is ScspException ? null : failure, (failure as ScspException)?.Message ?? "This is a defect.");
                await Task.Delay(AfterFailure, stoppingToken);
            }
        }
    }

    [LoggerMessage(LogLevel.Error, "The weeks ahead could not be planned. {Cause}")]
    private partial void LogFailure(Exception? defect, string cause);
}
