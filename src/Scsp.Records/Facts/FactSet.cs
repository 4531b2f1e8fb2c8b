namespace Scsp.Records.Facts;

/// <summary>All that is known of the hospital's record, whatever its source. It belongs to one cycle at a time.</summary>
internal sealed class FactSet
{
    private readonly Dictionary<ResourceKey, (Fact? Fact, bool IsDeleted)> _entries;

    public FactSet() => _entries = [];

    /// <summary>A copy, which can be changed on its own.</summary>
    public FactSet(FactSet original) => _entries = new(original._entries);

    /// <summary>Every fact, with those of deleted entries as they last stood.</summary>
    public IEnumerable<Fact> AllKnown => _entries.Values.Select(entry => entry.Fact).OfType<Fact>();

    /// <summary>Whether the entry has been read, even if only to find that it is gone.</summary>
    public bool Knows(ResourceKey key) => _entries.ContainsKey(key);

    public bool IsDeleted(ResourceKey key) => _entries.GetValueOrDefault(key).IsDeleted;

    /// <summary>What an entry says, or said before it was deleted.</summary>
    public Fact? LastKnown(ResourceKey key) => _entries.GetValueOrDefault(key).Fact;

    /// <summary>The fact of an entry that exists.</summary>
    public T? Find<T>(ResourceKey key)
        where T : Fact => _entries.GetValueOrDefault(key) is (T fact, false) ? fact : null;

    /// <summary>The facts of one kind, of entries that exist.</summary>
    public IEnumerable<T> All<T>()
        where T : Fact
    {
        foreach (var entry in _entries.Values)
        {
            if (entry is (T fact, false))
            {
                yield return fact;
            }
        }
    }

    /// <param name="fact">Null for an entry that was deleted before we ever saw it.</param>
    public void Set(ResourceKey key, Fact? fact, bool isDeleted = false) => _entries[key] = (fact, isDeleted);

    /// <summary>Puts a fact in place of the one that has its key, deleted or not.</summary>
    public void Replace(Fact fact) => Set(fact.Key, fact, IsDeleted(fact.Key));

    public void Forget(ResourceKey key) => _entries.Remove(key);
}
