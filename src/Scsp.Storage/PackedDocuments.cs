using Microsoft.EntityFrameworkCore;
using Scsp.Storage.Database;

namespace Scsp.Storage;

/// <summary>Large documents that cycles never need, and that are therefore no part of the state in memory.</summary>
internal sealed class PackedDocuments(ScspDatabase database)
{
    /// <summary>Replaces any of the same name in one statement, so that a reader never finds neither.</summary>
    public Task SaveAsync<T>(string name, T value, CancellationToken cancellation)
    {
        var json = StoredJson.Write(StoredJson.Pack(value));
        return database.UseAsync(async context =>
        {
            var same = context.Documents.Where(row => row.Name == name);
            var replaced = await same.ExecuteUpdateAsync(set => set.SetProperty(row => row.Json, json), cancellation);
            context.Documents.AddRange(replaced > 0 ? [] : [new DocumentRow { Name = name, Json = json }]);
            return await context.SaveChangesAsync(cancellation);
        });
    }

    public async Task<T?> FindAsync<T>(string name, CancellationToken cancellation)
        where T : class
    {
        var json = await database.UseAsync(context =>
            context.Documents.Where(row => row.Name == name).Select(row => row.Json).FirstOrDefaultAsync(cancellation)
        );
        return json is null ? null : StoredJson.Unpack<T>(StoredJson.Read<byte[]>(json));
    }
}
