using System.Numerics;
using Scsp.Core.Limits;
using Scsp.Core.Model;

namespace Scsp.Core.Optimisation.Resources;

/// <summary>One place in one of some pools.</summary>
/// <param name="Offset">From the start of anaesthesia to the start of the use.</param>
/// <param name="Length">Less the pool's turnaround.</param>
/// <param name="IsNamed">Whether the booking says which pool it has.</param>
internal sealed record Demand(Pool[] Options, int Offset, int Length, bool IsNamed)
{
    /// <summary>Which of the options a pool is, or -1.</summary>
    public int IndexOf(Pool? pool)
    {
        var index = Options.Length - 1;
        while (index >= 0 && Options[index] != pool)
        {
            index--;
        }

        return index;
    }
}

/// <summary>
/// All that one case needs. Which option meets each demand is packed into one number, a choice, so that it is as cheap to
/// compare and to undo as a start. Zero is the choice of nothing yet.
/// </summary>
internal sealed class Demands
{
    private readonly (int Shift, ulong Mask)[] _fields;
    private readonly int _anaesthetist;

    public Demands(Demand[] all, Pool[] planned, Pool[] published)
    {
        (All, _fields) = (all, new (int, ulong)[all.Length]);
        var used = 0;
        for (var index = 0; index < all.Length; index++)
        {
            var bits = BitOperations.Log2((uint)all[index].Options.Length) + 1;
            (_fields[index], used) = ((used, (1UL << bits) - 1), used + bits);
        }

        IsSearchable = used <= 64;
        _anaesthetist = Array.FindIndex(all, demand => demand.Options is [{ Resource.Kind: ResourceKind.Anaesthetist }, ..]);
        (Planned, Published) = (ChoiceOf(planned), ChoiceOf(published));
        PublishedAnaesthetist = AnaesthetistIn(Published);
    }

    public Demand[] All { get; }

    /// <summary>The choice in the plan from which the search starts.</summary>
    public ulong Planned { get; }

    public ulong Published { get; }

    public Pool? PublishedAnaesthetist { get; }

    /// <summary>Whether its choices fit in the number. If not, as with dozens of needs, the simple repair stands.</summary>
    public bool IsSearchable { get; }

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
                if (!tried[index] && demands[demand].IndexOf(pools[index]) >= 0)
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
    public int OptionIn(ulong choice, int demand) => (int)((choice >> _fields[demand].Shift) & _fields[demand].Mask) - 1;

    public Pool? PoolIn(ulong choice, int demand) =>
        OptionIn(choice, demand) is var option && (uint)option < (uint)All[demand].Options.Length
            ? All[demand].Options[option]
            : null;

    public Pool? AnaesthetistIn(ulong choice) => _anaesthetist < 0 ? null : PoolIn(choice, _anaesthetist);

    public ulong With(ulong choice, int demand, int option) =>
        (choice & ~(_fields[demand].Mask << _fields[demand].Shift)) | ((ulong)(option + 1) << _fields[demand].Shift);

    /// <summary>The choice with another anaesthetist, if that one may serve. With null, it leaves the anaesthetist open.</summary>
    public ulong With(ulong choice, Pool? anaesthetist) =>
        _anaesthetist < 0 ? choice : With(choice, _anaesthetist, All[_anaesthetist].IndexOf(anaesthetist));

    public List<ResourceId> NamesIn(ulong choice) =>
        [
            .. All.Select((demand, index) => demand.IsNamed ? PoolIn(choice, index) : null)
                .OfType<Pool>()
                .Select(pool => pool.Resource.Id),
        ];

    private ulong ChoiceOf(Pool[] named)
    {
        var (matched, choice) = (Match(All, named), 0UL);
        for (var index = 0; index < All.Length && IsSearchable; index++)
        {
            choice = With(choice, index, All[index].IsNamed ? All[index].IndexOf(matched[index]) : All[index].Options.Length - 1);
        }

        return choice;
    }
}
