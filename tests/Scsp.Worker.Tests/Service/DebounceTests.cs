using Microsoft.Extensions.Time.Testing;
using Scsp.Worker.Jobs;

namespace Scsp.Worker.Tests.Service;

public class DebounceTests
{
    private readonly FakeTimeProvider _time = new();

    [Fact]
    public void A_flood_of_calls_is_answered_ever_more_slowly_and_the_first_after_a_lull_at_once()
    {
        var debounce = new Debounce(_time);
        Assert.Equal([0, 100, 200, 400, 800, 1000, 1000], Enumerable.Range(0, 7).Select(_ => Poll(debounce, wrote: false)));
        _time.Advance(TimeSpan.FromMilliseconds(1000));
        Assert.Equal([0, 100], Enumerable.Range(0, 2).Select(_ => Poll(debounce, wrote: false)));
    }

    [Fact]
    public void The_echo_of_our_own_writes_does_not_slow_the_next_answer()
    {
        var debounce = new Debounce(_time);
        Assert.Equal([0, 100, 100], Enumerable.Range(0, 3).Select(_ => Poll(debounce, wrote: true)));
    }

    private long Poll(Debounce debounce, bool wrote)
    {
        var wait = (long)debounce.NextWait().TotalMilliseconds;
        _time.Advance(TimeSpan.FromMilliseconds(wait));
        debounce.NotePoll(wrote);
        return wait;
    }
}
