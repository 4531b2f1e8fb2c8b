using Microsoft.Extensions.Time.Testing;
using Scsp.Fhir.Searching;

namespace Scsp.Worker.Tests.Service;

public class RightOfWayTests
{
    private readonly FakeTimeProvider _time = new();
    private readonly TaskCompletionSource<int> _cycle = new();
    private readonly RightOfWay _way;

    public RightOfWayTests() => _way = new(_time);

    [Fact]
    public void With_no_cycle_under_way_nothing_waits() => Assert.True(GiveWay().IsCompletedSuccessfully);

    [Fact]
    public async Task A_reconciliation_waits_for_a_cycle_and_goes_on_even_if_that_fails()
    {
        _ = _way.Take(_cycle.Task);
        var waiting = GiveWay();
        Assert.False(waiting.IsCompleted);

        _cycle.SetException(new InvalidOperationException());
        await waiting;
    }

    [Fact]
    public async Task A_cycle_that_never_ends_does_not_starve_it()
    {
        _ = _way.Take(_cycle.Task);
        var waiting = GiveWay();
        Assert.False(waiting.IsCompleted);

        _time.Advance(RightOfWay.LongestWait);
        await waiting;
    }

    private Task GiveWay() => _way.GiveWayAsync(TestContext.Current.CancellationToken);
}
