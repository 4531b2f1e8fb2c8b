using Scsp.Core.Time;

namespace Scsp.Core.Limits;

/// <summary>How many places of a resource are free over time, as a series of steps.</summary>
internal sealed class CapacityProfile
{
    // From each moment until the next, so many are free. What has already happened can make that negative.
    private readonly List<int> _from = [int.MinValue];
    private readonly List<int> _free;
    private readonly int _capacity;

    public CapacityProfile(int capacity, IEnumerable<Closure> taken)
    {
        _capacity = capacity;
        _free = [capacity];
        foreach (var (time, count) in taken)
        {
            Take(time, count);
        }
    }

    /// <summary>The stretches in which any place is taken, sorted and separate.</summary>
    public IEnumerable<Closure> Taken =>
        Enumerable
            .Range(0, _from.Count - 1)
            .Where(step => _free[step] < _capacity)
            .Select(step => new Closure(new(new(_from[step]), new(_from[step + 1])), _capacity - _free[step]));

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

    /// <summary>Minutes by which a use must move, at least, to find a place; null if it never can.</summary>
    public int? Delay(Window time)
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
