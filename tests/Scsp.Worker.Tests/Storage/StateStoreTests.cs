using Microsoft.EntityFrameworkCore;
using Scsp.Storage;
using Scsp.Storage.Database;

namespace Scsp.Worker.Tests.Storage;

public sealed class StateStoreTests : IAsyncLifetime
{
    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("scsp-state-");
    private ScspDatabase _database = null!;
    private StateStore _store = null!;

    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    public async ValueTask InitializeAsync()
    {
        _database = new ScspDatabase(new() { Directory = _folder.FullName }, postgres: null, TimeProvider.System);
        _store = new StateStore(_database);
        await _database.PrepareAsync(Cancellation);
        await _store.SaveAsync(
            0,
            new([new() { Key = "Slot/1", Json = "{}" }], [], Documents("history", "cursors")),
            Cancellation
        );
    }

    public ValueTask DisposeAsync()
    {
        _folder.Delete(recursive: true);
        return ValueTask.CompletedTask;
    }

    [Fact]
    public async Task A_worker_reads_only_what_another_has_changed()
    {
        await _store.SaveAsync(1, new([], [], Documents("cursors")), Cancellation);
        var missed = (await _store.LoadAsync(1, Cancellation))!;
        Assert.Equal(["cursors"], missed.Documents.Keys);
        Assert.Null(missed.Keys);

        await _store.SaveAsync(2, new([], ["Slot/1"], Documents()), Cancellation);
        Assert.Empty((await _store.LoadAsync(1, Cancellation))!.Keys!);
    }

    [Fact]
    public async Task After_a_save_by_a_version_that_keeps_no_index_everything_is_read()
    {
        await _database.UseAsync(context =>
            context.Head.ExecuteUpdateAsync(set => set.SetProperty(head => head.Generation, 2), Cancellation)
        );
        await _store.SaveAsync(2, new([], [], Documents("cursors")), Cancellation);
        Assert.Equal(["cursors", "history"], (await _store.LoadAsync(1, Cancellation))!.Documents.Keys.Order());
    }

    private static Dictionary<string, string> Documents(params string[] names) => names.ToDictionary(name => name, _ => "{}");
}
