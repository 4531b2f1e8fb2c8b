using System.Runtime.CompilerServices;

namespace Scsp.Admissions.Searching;

/// <summary>How much of one thing is used on one day, or in one session, and what that costs.</summary>
internal struct Account
{
    public int Used;
    public int Capacity;

    /// <summary>Use above this is allowed, and costs by the aims. It is no more than the capacity.</summary>
    public int Comfortable;

    public float Linear;
    public float Square;

    /// <summary>The search's price for each unit above the capacity.</summary>
    public float Penalty;

    public readonly int Spare => Capacity - Used;

    /// <returns>By how much the penalty rose. It has no branch, since whether there is an excess cannot be predicted.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float Shift(int amount)
    {
        var before = Used - Capacity;
        var after = before + amount;
        Used += amount;
        return Penalty * ((after & ~(after >> 31)) - (before & ~(before >> 31)));
    }

    public readonly double CostOf(int used)
    {
        double above = Math.Max(0, used - Comfortable);
        return (above * (Linear + (Square * above))) + ((double)Penalty * Math.Max(0, used - Capacity));
    }
}
