using System.Text.Json;
using System.Text.Json.Nodes;
using Scsp.Fhir.Client;
using Scsp.Fhir.Contract;
using Scsp.Fhir.Parsing;
using Scsp.Records.Facts;

namespace Scsp.Fhir.Mirroring;

/// <summary>Our copy of one resource.</summary>
/// <param name="Json">The resource as <see cref="Trimmer"/> left it.</param>
/// <param name="IsDeleted">If so, the rest is how it last stood, if we ever saw it.</param>
internal sealed record Copy(string Json, DateTimeOffset? LastUpdated, Fact? Fact, bool IsDeleted)
{
    /// <summary>The EHR will not let us read it. See <see cref="Seal"/>.</summary>
    public bool IsForbidden { get; init; }

    public static bool AreSame(Copy? one, Copy? other) => one?.Json == other?.Json && one?.IsDeleted == other?.IsDeleted;
}

/// <summary>Our copy of the part of the EHR that concerns theatres. It belongs to one cycle at a time.</summary>
internal sealed class Mirror
{
    private readonly Dictionary<ResourceKey, Copy> _copies = [];
    private readonly Dictionary<ResourceKey, Copy?> _beforeTouched = [];
    private readonly HashSet<ResourceKey> _unsaved = [];
    private readonly HashSet<(ResourceKey Key, DateTimeOffset? Stamp)> _outOfOrder = [];

    /// <summary>
    /// For a resource whose stamp has gone back with the server's clock, the latest that it had. Up to that, stamps do not say
    /// which of its versions is the newer.
    /// </summary>
    private readonly Dictionary<ResourceKey, DateTimeOffset> _unorderedUntil = [];

    private readonly Trimmer _trimmer;
    private readonly FactReader _reader;
    private readonly FhirContract _contract;
    private long _edition;

    public Mirror(FhirContract contract)
    {
        _contract = contract;
        _trimmer = new Trimmer(contract);
        _reader = new FactReader(contract, key => Find(key)?.Fact is TheatreFact);
    }

    /// <summary>Goes up with news, so that "no news" is one comparison. What was taken in and then out again is none.</summary>
    public long Edition => Settle();

    /// <summary>Goes up with every change, news or not.</summary>
    public long Touches { get; private set; }

    public IReadOnlyDictionary<ResourceKey, Copy> Copies => _copies;

    /// <summary>What the copies say.</summary>
    public FactSet Facts { get; } = new();

    public Copy? Find(ResourceKey key) => _copies.GetValueOrDefault(key);

    /// <summary>The fact of a resource that exists.</summary>
    public T? Find<T>(ResourceKey key)
        where T : Fact => Facts.Find<T>(key);

    /// <summary>The facts of one kind, of resources that exist.</summary>
    public IEnumerable<T> All<T>()
        where T : Fact => Facts.All<T>();

    /// <summary>Takes in a resource as the server gave it.</summary>
    /// <param name="isCurrent">
    /// It comes from a direct read or a write. A search can lag, and must not turn the clock back.
    /// </param>
    public void Accept(JsonElement resource, bool isCurrent)
    {
        if (resource.Key() is not { } key)
        {
            return;
        }

        var known = Find(key);
        var stamp = resource.LastUpdated();
        if (!isCurrent && MayBeOlder(key, stamp, known))
        {
            _outOfOrder.Add((key, stamp));
            return;
        }

        var json = _trimmer.Trim(key, resource);
        if (known is not { IsDeleted: false } || known.Json != json)
        {
            Set(key, _reader.Read(key, json) is { } fact ? new Copy(json, stamp, fact, IsDeleted: false) : null);
        }
    }

    /// <summary>
    /// The versions that searches have shown since this was last called, and that looked older than our copies.
    /// </summary>
    public List<(ResourceKey Key, DateTimeOffset? Stamp)> TakeOutOfOrder()
    {
        var versions = _outOfOrder.ToList();
        _outOfOrder.Clear();
        return versions;
    }

    /// <summary>Records that a direct read found nothing, or was refused.</summary>
    public void MarkAbsent(ResourceKey key, bool isForbidden)
    {
        var known = Find(key);
        if (isForbidden && known is not { IsForbidden: true, IsDeleted: false })
        {
            Set(key, Read(key, Seal.On(known is { IsDeleted: false } ? known.Json : null), isDeleted: false));
        }
        else if (!isForbidden && known is not { IsDeleted: true })
        {
            Set(key, (known ?? new Copy("{}", null, null, true)) with { IsDeleted = true });
        }
    }

    public void Forget(ResourceKey key) => Set(key, null);

    /// <summary>Changes what is kept of a resource that we hold.</summary>
    public void Rewrite(ResourceKey key, Func<JsonObject, JsonObject> change)
    {
        var known = _copies[key];
        var stored = JsonElement.Parse(known.Json);
        var json = change(JsonObject.Create(known.IsForbidden ? Seal.Under(stored) : stored)!).ToJsonString();
        var changed = known.IsForbidden ? Seal.On(json) : json;
        if (changed != known.Json)
        {
            Set(key, Read(key, changed, known.IsDeleted));
        }
    }

    /// <summary>A mirror with the same copies, which can be changed on its own.</summary>
    public Mirror Fork()
    {
        var fork = new Mirror(_contract);
        _copies.ToList().ForEach(entry => fork.Set(entry.Key, entry.Value));
        _unorderedUntil.ToList().ForEach(entry => fork._unorderedUntil.Add(entry.Key, entry.Value));
        return fork;
    }

    /// <summary>Takes over what has changed in a fork, except where this mirror has learnt something newer meanwhile.</summary>
    /// <param name="origin">The copies as they were when it was forked.</param>
    /// <returns>The changes that were taken.</returns>
    public List<(Copy? Before, Copy? After)> Merge(IReadOnlyDictionary<ResourceKey, Copy> origin, Mirror fork)
    {
        List<(Copy?, Copy?)> taken = [];
        foreach (var key in origin.Keys.Union(fork._copies.Keys))
        {
            var was = origin.GetValueOrDefault(key);
            var ours = Find(key);
            var theirs = fork.Find(key);
            if (!Copy.AreSame(was, theirs) && (Copy.AreSame(was, ours) || theirs?.LastUpdated > ours?.LastUpdated))
            {
                Set(key, theirs);
                taken.Add((ours, theirs));
            }
        }

        return taken;
    }

    /// <summary>Makes this the same as a stored mirror. Only rows that may differ need their JSON.</summary>
    /// <param name="keys">All that it holds; null if it has lost none.</param>
    public void Restore(IEnumerable<ResourceKey>? keys, IEnumerable<(ResourceKey Key, string Json, bool IsDeleted)> rows)
    {
        foreach (var gone in keys is null ? [] : _copies.Keys.Except(keys).ToList())
        {
            Forget(gone);
        }

        // What an Encounter says depends on which Locations are theatres.
        foreach (var (key, json, isDeleted) in rows.OrderBy(row => row.Key.Type != "Location"))
        {
            Set(key, Read(key, json, isDeleted));
        }

        Settle();
        _unsaved.Clear();
    }

    /// <summary>What has changed since this was last called; a null copy has been forgotten.</summary>
    public List<(ResourceKey Key, Copy? Copy)> TakeUnsaved()
    {
        Settle();
        List<(ResourceKey, Copy?)> changes = [.. _unsaved.Select(key => (key, Find(key)))];
        _unsaved.Clear();
        return changes;
    }

    private bool MayBeOlder(ResourceKey key, DateTimeOffset? stamp, Copy? known) =>
        stamp == known?.LastUpdated
            ? stamp is not null && known is { IsDeleted: true }
            : stamp < known?.LastUpdated || stamp <= _unorderedUntil.GetValueOrDefault(key);

    private Copy Read(ResourceKey key, string json, bool isDeleted)
    {
        var raw = JsonElement.Parse(json);
        var isForbidden = Seal.IsOn(raw);
        var lastSeen = isForbidden ? Seal.Under(raw) : raw;
        var fact = lastSeen.Key() is null ? null : _reader.Read(key, lastSeen.GetRawText());
        return new Copy(json, lastSeen.LastUpdated(), isForbidden ? Seal.FactOf(key, fact) : fact, isDeleted)
        {
            IsForbidden = isForbidden,
        };
    }

    private long Settle()
    {
        foreach (var (key, _) in _beforeTouched.Where(entry => !Copy.AreSame(entry.Value, Find(entry.Key))))
        {
            _unsaved.Add(key);
            _edition++;
        }

        _beforeTouched.Clear();
        return _edition;
    }

    private void Set(ResourceKey key, Copy? copy)
    {
        if (copy is null)
        {
            _unorderedUntil.Remove(key);
        }
        else if (Find(key)?.LastUpdated is { } had && copy.LastUpdated < had && had > _unorderedUntil.GetValueOrDefault(key))
        {
            _unorderedUntil[key] = had;
        }

        _beforeTouched.TryAdd(key, Find(key));
        if (copy is not null)
        {
            _copies[key] = copy;
            Facts.Set(key, copy.Fact, copy.IsDeleted);
        }
        else if (_copies.Remove(key))
        {
            Facts.Forget(key);
        }
        else
        {
            return;
        }

        Touches++;
    }
}
