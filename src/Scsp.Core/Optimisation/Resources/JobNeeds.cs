using System.Numerics;
using Scsp.Core.Limits;
using Scsp.Core.Model;

namespace Scsp.Core.Optimisation.Resources;

/// <summary>One place in one of some resources.</summary>
/// <param name="Offset">From the start of anaesthesia to the start of the use.</param>
/// <param name="Length">Less the resource's turnaround.</param>
/// <param name="IsNamed">Whether the booking says which resource it has.</param>
internal sealed record ResourceNeed(SearchResource[] Options, int Offset, int Length, bool IsNamed)
{
    /// <summary>Which of the options a resource is, or -1.</summary>
    public int IndexOf(SearchResource? resource)
    {
        var index = Options.Length - 1;
        while (index >= 0 && Options[index] != resource)
        {
            index--;
        }

        return index;
    }
}

/// <summary>
/// All that one case needs. Which option meets each need is packed into one number, a choice, so that it is as cheap to
/// compare and to undo as a start. Zero is the choice of nothing yet.
/// </summary>
internal sealed class JobNeeds
{
    private readonly (int Shift, ulong Mask)[] _fields;
    private readonly int _anaesthetist;

    public JobNeeds(ResourceNeed[] all, SearchResource[] planned, SearchResource[] published)
    {
        All = all;
        _fields = new (int, ulong)[all.Length];
        var used = 0;
        for (var index = 0; index < all.Length; index++)
        {
            var bits = BitOperations.Log2((uint)all[index].Options.Length) + 1;
            _fields[index] = (used, (1UL << bits) - 1);
            used = used + bits;
        }

        IsSearchable = used <= 64;
        _anaesthetist = Array.FindIndex(all, need => need.Options is [{ Resource.Kind: ResourceKind.Anaesthetist }, ..]);
        Planned = ChoiceOf(planned);
        Published = ChoiceOf(published);
        PublishedAnaesthetist = AnaesthetistIn(Published);
    }

    public ResourceNeed[] All { get; }

    /// <summary>The choice in the plan from which the search starts.</summary>
    public ulong Planned { get; }

    public ulong Published { get; }

    public SearchResource? PublishedAnaesthetist { get; }

    /// <summary>The published resources that it could have at its published time, if no other booking wanted them.</summary>
    public required SearchResource[] Keepable { get; init; }

    /// <summary>Whether its choices fit in the number. If not, as with dozens of needs, the simple repair stands.</summary>
    public bool IsSearchable { get; }

    /// <summary>For each named need a different one of some resources, where that can be done.</summary>
    public static SearchResource?[] Match(IReadOnlyList<ResourceNeed> needs, SearchResource[] resources) =>
        NeedMatching.Match(
            needs.Count,
            index => resources.Where(each => needs[index].IsNamed && needs[index].IndexOf(each) >= 0)
        );

    /// <summary>Which of a need's options a choice has, or -1.</summary>
    public int OptionIn(ulong choice, int need) => (int)((choice >> _fields[need].Shift) & _fields[need].Mask) - 1;

    public SearchResource? ResourceIn(ulong choice, int need) =>
        OptionIn(choice, need) is var option && (uint)option < (uint)All[need].Options.Length
            ? All[need].Options[option]
            : null;

    public SearchResource? AnaesthetistIn(ulong choice) => _anaesthetist < 0 ? null : ResourceIn(choice, _anaesthetist);

    /// <summary>Whether a choice goes without any of <see cref="Keepable"/>.</summary>
    public bool GivesUpAny(ulong choice)
    {
        if (choice == Published)
        {
            return false;
        }

        var kept = 0;
        for (var index = 0; index < All.Length; index++)
        {
            kept += All[index].IsNamed && Keepable.Contains(ResourceIn(choice, index)) ? 1 : 0;
        }

        return kept < Keepable.Length;
    }

    public ulong With(ulong choice, int need, int option) =>
        (choice & ~(_fields[need].Mask << _fields[need].Shift)) | ((ulong)(option + 1) << _fields[need].Shift);

    /// <summary>
    /// The choice with another anaesthetist, if that one may serve. With null, it leaves the anaesthetist open.
    /// </summary>
    public ulong With(ulong choice, SearchResource? anaesthetist) =>
        _anaesthetist < 0 ? choice : With(choice, _anaesthetist, All[_anaesthetist].IndexOf(anaesthetist));

    public List<ResourceId> NamesIn(ulong choice) =>
        [
            .. All.Select((need, index) => need.IsNamed ? ResourceIn(choice, index) : null)
                .OfType<SearchResource>()
                .Select(resource => resource.Resource.Id),
        ];

    private ulong ChoiceOf(SearchResource[] named)
    {
        var matched = Match(All, named);
        var choice = 0UL;
        for (var index = 0; index < All.Length && IsSearchable; index++)
        {
            choice = With(choice, index, All[index].IsNamed ? All[index].IndexOf(matched[index]) : All[index].Options.Length - 1);
        }

        return choice;
    }
}
