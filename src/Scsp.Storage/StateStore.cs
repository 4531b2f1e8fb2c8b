using Microsoft.EntityFrameworkCore;
using Scsp.Storage.Database;

namespace Scsp.Storage;

/// <summary>What a worker has missed.</summary>
/// <param name="Keys">Every key in the mirror; null if none has been removed.</param>
/// <param name="Rows">Only those that have changed.</param>
/// <param name="Documents">Only those that have changed, unless it <paramref name="IsWhole"/>.</param>
internal sealed record StoredState(
    long Generation,
    IReadOnlyList<string>? Keys,
    IReadOnlyList<MirrorRow> Rows,
    IReadOnlyDictionary<string, string> Documents,
    bool IsWhole
);

/// <summary>What one cycle has changed. It is saved all or not at all, so a cursor is never ahead of the mirror.</summary>
internal sealed record StateChanges(
    IReadOnlyList<MirrorRow> Rows,
    IReadOnlyList<string> Forgotten,
    IReadOnlyDictionary<string, string> Documents
)
{
    /// <summary>Gets its id when it is saved.</summary>
    public DecisionRow? Decision { get; init; }

    public bool IsEmpty => Rows.Count + Forgotten.Count + Documents.Count == 0 && Decision is null;
}

/// <summary>The state that cycles hand to each other, whichever worker runs them.</summary>
internal sealed class StateStore(ScspDatabase database)
{
    /// <summary>The generation of a worker that knows nothing.</summary>
    public const long Unknown = -1;

    /// <summary>Null if nothing has been saved since <paramref name="known"/>.</summary>
    public Task<StoredState?> LoadAsync(long known, CancellationToken cancellation) =>
        database.UseAsync(async context =>
        {
            var generation = await context.Head.Select(head => head.Generation).SingleAsync(cancellation);

            if (generation == known)
            {
                return null;
            }

            // A database that has gone backwards was restored from a backup.
            var since = generation < known ? Unknown : known;
            var index = await SaveIndex.ReadAsync(context, generation, cancellation);
            var isWhole = since < index.KeptSince;
            var changed = index.Documents.Where(entry => entry.Value > since).Select(entry => entry.Key).ToList();
            var documents = context.Documents.Where(row => row.Name != SaveIndex.Name && (isWhole || changed.Contains(row.Name)));
            return new StoredState(
                generation,
                isWhole || index.LastRemoval > since
                    ? await context.Mirror.Select(row => row.Key).ToListAsync(cancellation)
                    : null,
                await context.Mirror.Where(row => row.Generation > since).ToListAsync(cancellation),
                await documents.ToDictionaryAsync(document => document.Name, document => document.Json, cancellation),
                isWhole
            );
        });

    /// <returns>The new generation.</returns>
    /// <exception cref="StorageException">Another worker has saved since <paramref name="known"/>.</exception>
    public Task<long> SaveAsync(long known, StateChanges changes, CancellationToken cancellation) =>
        database.UseAsync(async context =>
        {
            await context.OverwriteWhatIsDeletedAsync(cancellation);
            await using var transaction = await context.Database.BeginTransactionAsync(cancellation);
            var advanced = await context
                .Head.Where(head => head.Generation == known)
                .ExecuteUpdateAsync(set => set.SetProperty(head => head.Generation, known + 1), cancellation);
            if (advanced == 0)
            {
                throw new StorageException(
                    "Another worker has taken over, so this one's cycle was dropped. The next cycle starts afresh."
                );
            }

            var batches = changes
                .Rows.Select(row => row.Key)
                .Concat(changes.Forgotten)
                .Chunk(500)
                .Select(chunk => chunk.ToList());
            foreach (var keys in batches)
            {
                await context.Mirror.Where(row => keys.Contains(row.Key)).ExecuteDeleteAsync(cancellation);
            }

            // In batches, so that a first sync of a large hospital neither holds it all twice nor leaves the transaction idle.
            foreach (var rows in changes.Rows.Chunk(2000))
            {
                Array.ForEach(rows, row => row.Generation = known + 1);
                context.Mirror.AddRange(rows);
                await context.SaveChangesAsync(cancellation);
                context.ChangeTracker.Clear();
            }

            var index = (await SaveIndex.ReadAsync(context, known, cancellation)).After(changes);
            Dictionary<string, string> documents = new(changes.Documents) { [SaveIndex.Name] = StoredJson.Write(index) };
            var names = documents.Keys.ToList();
            await context.Documents.Where(document => names.Contains(document.Name)).ExecuteDeleteAsync(cancellation);
            context.Documents.AddRange(
                documents.Select(document => new DocumentRow { Name = document.Key, Json = document.Value })
            );
            context.Decisions.AddRange(changes.Decision is { } decision ? [decision] : []);
            await context.SaveChangesAsync(cancellation);
            await transaction.CommitAsync(cancellation);
            return known + 1;
        });
}
