using Scsp.Core.Limits;
using Scsp.Core.Optimisation.Uncertainty;

namespace Scsp.Core.Optimisation.Searching;

/// <summary>Where one job stands in a timetable.</summary>
internal struct Slot
{
    /// <summary>By how much it ends later than planned.</summary>
    public Samples Late;

    public Position Place;

    /// <summary>Which resources meet its needs, or else which it would like.</summary>
    public ulong Choice;

    public long Rank;

    public long Cost;

    /// <summary>It starts no sooner than this.</summary>
    public int NotBefore;

    /// <summary>Idle minutes that it leaves after the case ahead.</summary>
    public int Slack;

    /// <summary>The latest of the places that it and those ahead on its list would like.</summary>
    public ListPlace Order;

    /// <summary>How many more times it may take a resource from others, as it is next timed.</summary>
    public byte Insistence;

    public bool IsBooked;

    /// <summary>Whether its choice is taken from the free places.</summary>
    public bool IsHolding;

    public readonly bool HoldsTheSameAs(in Slot other) =>
        IsHolding == other.IsHolding && Choice == other.Choice && Place.Start == other.Place.Start;
}
