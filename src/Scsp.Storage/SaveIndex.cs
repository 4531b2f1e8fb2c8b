using Microsoft.EntityFrameworkCore;
using Scsp.Storage.Database;

namespace Scsp.Storage;

/// <summary>Which save last changed each document, so that a worker reads only those that it has missed.</summary>
/// <param name="Generation">The save that wrote this.</param>
/// <param name="KeptSince">It tells of every save after this one.</param>
/// <param name="LastRemoval">The last save that removed a row from the mirror.</param>
internal sealed record SaveIndex(long Generation, long KeptSince, long LastRemoval, Dictionary<string, long> Documents)
{
    public const string Name = "saves";

    /// <summary>A version that keeps no index may have saved since, and the index then starts afresh.</summary>
    public static async Task<SaveIndex> ReadAsync(ScspContext context, long generation, CancellationToken cancellation)
    {
        var json = await context
            .Documents.Where(row => row.Name == Name)
            .Select(row => row.Json)
            .SingleOrDefaultAsync(cancellation);
        var stored = json is null ? null : StoredJson.Read<SaveIndex>(json);
        return stored?.Generation == generation ? stored : new SaveIndex(generation, generation, generation, []);
    }

    public SaveIndex After(StateChanges changes)
    {
        var next = Generation + 1;
        Dictionary<string, long> documents = new(Documents);
        changes.Documents.Keys.ToList().ForEach(name => documents[name] = next);
        return new SaveIndex(next, KeptSince, changes.Forgotten.Count > 0 ? next : LastRemoval, documents);
    }
}
