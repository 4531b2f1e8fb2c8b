using Scsp.Core.Time;

namespace Scsp.Service.Cycles;

/// <summary>The time in the hospital, which a demo or <c>--now</c> may set. Time-outs always use real time.</summary>
internal sealed record HospitalClock(TimeProvider Time);

/// <summary>The minute that a cycle takes for "now".</summary>
internal sealed class CycleClock(HospitalClock clock, CycleState state)
{
    private const int MostSkewMinutes = 15;

    // Workers whose clocks differ would undo each other's revisions, so one that is a little behind keeps to the last
    // update's time.
    public Moment Now()
    {
        var now = Moment.Floor(clock.Time.GetUtcNow());
        return state.Memory.LastUpdate is { } last && last - now is > 0 and <= MostSkewMinutes ? last : now;
    }
}
