using System.Collections.Immutable;

namespace Scsp.Core.Model;

/// <summary>The add-on candidates. Immutable and cheap to change, since it is long and outlives many snapshots.</summary>
internal sealed class WaitingList
{
    private static readonly Comparer<Case> MostOverdueFirst = Comparer<Case>.Create(
        (one, other) => one.Due != other.Due ? one.Due.CompareTo(other.Due) : string.CompareOrdinal(one.Id.Value, other.Id.Value)
    );

    private readonly ImmutableDictionary<CaseId, Case> _byId;
    private readonly ImmutableSortedSet<Case> _inOrder;

    public WaitingList(IReadOnlyCollection<Case> cases)
        : this(cases.ToImmutableDictionary(waiting => waiting.Id), cases.ToImmutableSortedSet(MostOverdueFirst)) { }

    private WaitingList(ImmutableDictionary<CaseId, Case> byId, ImmutableSortedSet<Case> inOrder) =>
        (_byId, _inOrder) = (byId, inOrder);

    public static WaitingList Empty { get; } = new([]);

    /// <summary>Earliest due date first.</summary>
    public IReadOnlyCollection<Case> Cases => _inOrder;

    public Case? Find(CaseId id) => _byId.GetValueOrDefault(id);

    public WaitingList With(Case added) => new(_byId.Add(added.Id, added), _inOrder.Add(added));

    public WaitingList Without(CaseId id) => Find(id) is { } found ? new(_byId.Remove(id), _inOrder.Remove(found)) : this;
}
