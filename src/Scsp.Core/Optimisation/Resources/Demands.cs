using System.Numerics;
using Scsp.Core.Limits;
using Scsp.Core.Model;

namespace Scsp.Core.Optimisation.Resources;

/// <summary>One place in one of some pools.</summary>
/// <param name="Offset">From the start of anaesthesia to the start of the use.</param>
/// <param name="Length">Less the pool's turnaround.</param>
/// <param name="IsNamed">Whether the booking says which pool it has.</param>
internal sealed record Demand(Pool[] Options, int Offset, int Length, bool IsNamed);

/// <summary>
/// All that one case needs. Which option meets each demand is packed into one number, a choice, so that it is as cheap to
/// compare and to undo as a start. Zero is the choice of nothing yet.
/// </summary>
internal sealed class Demands
{
    private readonly int[] _shifts;
    private readonly int _anaesthetist;

    public Demands(Demand[] all, Pool[] planned, Pool[] published)
    {
        (All, _shifts) = (all, new int[all.Length + 1]);
        for (var index = 0; index < all.Length; index++)
        {
            _shifts[index + 1] = _shifts[index] + BitOperations.Log2((uint)all[index].Options.Length) + 1;
        }

        _anaesthetist = Array.FindIndex(all, demand => demand.Options is [{ Resource.Kind: ResourceKind.Anaesthetist }, ..]);
        (Planned, Published) = (ChoiceOf(planned), ChoiceOf(published));
        PublishedAnaesthetist = AnaesthetistIn(Published);
    }

    public Demand[] All { get; }

    /// <summary>The choice in the plan from which the search starts.</summary>
    public UInt128 Planned { get; }

    public UInt128 Published { get; }

    public Pool? PublishedAnaesthetist { get; }

    /// <summary>Whether its choices fit in the number. If not, as with a hundred needs, the simple repair stands.</summary>
    public bool IsSearchable => _shifts[^1] <= 128;

    /// <summary>For each named demand a different one of some pools, where that can be done (Kuhn's matching).</summary>
    public static Pool?[] Match(IReadOnlyList<Demand> demands, Pool[] pools)
    {
        var matched = new Pool?[demands.Count];
        for (var index = 0; index < demands.Count && pools.Length > 0; index++)
        {
            _ = demands[index].IsNamed && Serve(index, new bool[pools.Length]);
        }

        return matched;

        bool Serve(int demand, bool[] tried)
        {
            for (var index = 0; index < pools.Length; index++)
            {
                if (!tried[index] && Array.IndexOf(demands[demand].Options, pools[index]) >= 0)
                {
                    tried[index] = true;
                    if (Array.IndexOf(matched, pools[index]) is var other && (other < 0 || Serve(other, tried)))
                    {
                        matched[demand] = pools[index];
                        return true;
                    }
                }
            }

            return false;
        }
    }

    /// <summary>Which of a demand's options a choice has, or -1.</summary>
    public int OptionIn(UInt128 choice, int demand) => (int)((uint)(choice >> _shifts[demand]) & MaskOf(demand)) - 1;

    public Pool? PoolIn(UInt128 choice, int demand) =>
        OptionIn(choice, demand) is var option && (uint)option < (uint)All[demand].Options.Length ? All[demand].Options[option] : null;

    public Pool? AnaesthetistIn(UInt128 choice) => _anaesthetist < 0 ? null : PoolIn(choice, _anaesthetist);

    public UInt128 With(UInt128 choice, int demand, int option) =>
        (choice & ~((UInt128)MaskOf(demand) << _shifts[demand])) | ((UInt128)(uint)(option + 1) << _shifts[demand]);

    /// <summary>The choice with another anaesthetist, if that one may serve. With null, it leaves the anaesthetist open.</summary>
    public UInt128 With(UInt128 choice, Pool? anaesthetist) =>
        _anaesthetist < 0 ? choice : With(choice, _anaesthetist, Array.IndexOf(All[_anaesthetist].Options, anaesthetist));

    public List<ResourceId> NamesIn(UInt128 choice) =>
        [.. All.Select((demand, index) => demand.IsNamed ? PoolIn(choice, index) : null).OfType<Pool>().Select(pool => pool.Resource.Id)];

    private uint MaskOf(int demand) => (1u << (_shifts[demand + 1] - _shifts[demand])) - 1;

    private UInt128 ChoiceOf(Pool[] named)
    {
        var (matched, choice) = (Match(All, named), UInt128.Zero);
        for (var index = 0; index < All.Length && IsSearchable; index++)
        {
            choice = With(choice, index, All[index].IsNamed ? Array.IndexOf(All[index].Options, matched[index]) : All[index].Options.Length - 1);
        }

        return choice;
    }
}
