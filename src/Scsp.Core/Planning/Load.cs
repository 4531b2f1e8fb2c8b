using Scsp.Core.Limits;
using Scsp.Core.Time;

namespace Scsp.Core.Planning;

/// <summary>How many places of one resource are free over time, and which lists have it.</summary>
internal sealed class Load
{
    // From each moment until the next, so many are free. What has already happened can make that negative.
    private readonly List<int> _from = [int.MinValue];
    private readonly List<int> _free;

    public Load(Resource resource)
    {
        (Resource, _free) = (resource, [resource.Capacity]);
        foreach (var closure in resource.Closures)
        {
            Take(closure.Time, closure.Count);
        }
    }

    public Resource Resource { get; }

    /// <summary>The surgeries and bookings that hold it.</summary>
    public List<(Sitting By, Window Time)> Holders { get; } = [];

    /// <param name="count">Negative gives places back.</param>
    public void Take(Window time, int count)
    {
        if (time.Minutes <= 0)
        {
            return;
        }

        for (var (step, end) = (Split(time.Start), Split(time.End)); step < end; step++)
        {
            _free[step] -= count;
        }
    }

    /// <summary>Minutes by which a use must move, at least, to begin in a shift and find a place; null if it never can.</summary>
    /// <param name="counted">The part of the use that needs a place of its own.</param>
    public int? Delay(Window time, Window counted)
    {
        var offDuty = Window.FirstIn(Resource.Available, time.Start) - time.Start;
        return offDuty == 0 ? DelayForRoom(counted) : offDuty;
    }

    public bool HasRoom(Window time) => DelayForRoom(time) == 0;

    private int? DelayForRoom(Window time)
    {
        for (var step = StepAt(time.End - 1); time.Minutes > 0; step--)
        {
            if (_free[step] <= 0)
            {
                return step + 1 < _from.Count && _from[step + 1] < Moment.DistantFuture.Minutes
                    ? _from[step + 1] - time.Start.Minutes
                    : null;
            }

            if (_from[step] <= time.Start.Minutes)
            {
                break;
            }
        }

        return 0;
    }

    private int StepAt(Moment moment) => _from.BinarySearch(moment.Minutes) is var found && found >= 0 ? found : ~found - 1;

    private int Split(Moment moment)
    {
        var step = StepAt(moment);
        if (_from[step] != moment.Minutes)
        {
            _from.Insert(step + 1, moment.Minutes);
            _free.Insert(step + 1, _free[step++]);
        }

        return step;
    }
}
