using System.Runtime.CompilerServices;
using Scsp.Core.Optimisation.Resources;
using Scsp.Core.Optimisation.Uncertainty;
using Scsp.Core.Time;

namespace Scsp.Core.Optimisation.Searching;

/// <summary>A theatre, surgeon or patient: something that has one case at a time. It holds only what no plan can change.</summary>
internal sealed class Lane(int index, string id)
{
    public const int Never = 1_000_000_000;

    private Window[] _blocked = [];

    public int Index { get; } = index;

    public string Id { get; } = id;

    public bool IsReserved { get; init; }

    /// <summary>When a use may begin, in order; null if at any time.</summary>
    public Window[]? Shifts { get; init; }

    /// <summary>When the surgery that is under way is planned to let go; null if there is none.</summary>
    public int? BusyUntil { get; private set; }

    /// <summary>By how much later it really will.</summary>
    public Samples Late { get; private set; }

    public bool IsUncertain { get; private set; }

    /// <summary>The anaesthetist of a theatre's latest surgery, and when that surgery lets go.</summary>
    public (Pool Anaesthetist, Moment Until)? Present { get; init; }

    /// <summary>
    /// The first time from <paramref name="time"/> on that lies in one of some sorted shifts, or <see cref="Never"/>.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int FirstIn(Window[] shifts, int time)
    {
        foreach (var shift in shifts)
        {
            if (time < shift.End.Minutes)
            {
                return Math.Max(time, shift.Start.Minutes);
            }
        }

        return Never;
    }

    /// <summary>Takes time out: a closure, leave, another commitment or surgery that has begun.</summary>
    public void Block(Window time) => _blocked = [.. _blocked, time];

    public void Occupy(Window time, in Samples late)
    {
        if (!(BusyUntil >= time.End.Minutes))
        {
            (BusyUntil, Late, IsUncertain) = (time.End.Minutes, late, !late.IsSameAs(default));
        }
    }

    /// <summary>
    /// The first time from <paramref name="begin"/> on at which a use of some length can begin, or <see cref="Never"/>.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int FirstFit(int begin, int length)
    {
        for (var tried = int.MinValue; tried != begin && begin < Never;)
        {
            tried = begin = Shifts is null ? begin : FirstIn(Shifts, begin);
            foreach (var blocked in _blocked)
            {
                if (blocked.Start.Minutes < begin + length && begin < blocked.End.Minutes)
                {
                    begin = blocked.End.Minutes;
                }
            }
        }

        return begin;
    }
}
