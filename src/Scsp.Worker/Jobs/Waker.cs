using System.Threading.Channels;
using Scsp.Service.Cycles;
using Scsp.Worker.Settings;

namespace Scsp.Worker.Jobs;

/// <summary>
/// Polls without waiting for Hangfire: at start, when the hook is called, and whenever a poll is overdue. The last covers
/// the job store's own stalls, such as while another worker's locks expire.
/// </summary>
internal sealed class Waker(CycleRunner runner, ScspSettings settings) : BackgroundService
{
    private readonly Channel<bool> _calls = Channel.CreateBounded<bool>(
        new BoundedChannelOptions(1) { FullMode = BoundedChannelFullMode.DropWrite }
    );
    private readonly TimeSpan _overdue = TimeSpan.FromSeconds(settings.Service.PollSeconds + 0.6);
    private readonly Debounce _debounce = new(TimeProvider.System);

    public void Wake() => _calls.Writer.TryWrite(true);

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        while (!stoppingToken.IsCancellationRequested)
        {
            var wasCalled = _calls.Reader.TryRead(out _);
            var idle = runner.SinceLastBegan;
            if (wasCalled || idle >= _overdue)
            {
                await Task.Delay(wasCalled ? _debounce.NextWait() : TimeSpan.Zero, stoppingToken);
                _calls.Reader.TryRead(out _);

                // The runner reports a failure, and the next turn of this loop is the retry.
                Task cycle = runner.RunAsync(new(wasCalled ? "hook" : "overdue") { IsPressing = wasCalled }, stoppingToken);
                await cycle.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
                if (wasCalled)
                {
                    _debounce.NotePoll(wrote: runner is { Failure: null, Latest.IsNews: true });
                }

                continue;
            }

            using var timer = CancellationTokenSource.CreateLinkedTokenSource(stoppingToken);
            timer.CancelAfter(_overdue - idle);
            await ((Task)_calls.Reader.WaitToReadAsync(timer.Token).AsTask()).ConfigureAwait(
                ConfigureAwaitOptions.SuppressThrowing
            );
        }
    }
}
