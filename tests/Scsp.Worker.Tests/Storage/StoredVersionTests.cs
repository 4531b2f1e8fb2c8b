using Microsoft.EntityFrameworkCore;
using Npgsql;
using Scsp.Core;
using Scsp.Fhir;
using Scsp.Records.Facts;
using Scsp.Service.Cycles;
using Scsp.Service.Figures;
using Scsp.Storage;
using Scsp.Storage.Decisions;

namespace Scsp.Worker.Tests.Storage;

/// <summary>
/// A database of each schema version is kept in <c>Versions/</c>, never to be changed, and must go on opening whole.
/// </summary>
public class StoredVersionTests : HospitalTest
{
    private const string StoredEhr = "https://ehr.example/fhir";

    private static readonly string Versions = Path.Combine(Machine.Root, "tests", "Scsp.Worker.Tests", "Storage", "Versions");

    public static TheoryData<string> Stored => [.. Directory.GetFiles(Versions).Select(file => Path.GetFileName(file))];

    [Theory]
    [MemberData(nameof(Stored))]
    public async Task A_stored_database_opens_whole(string file)
    {
        await RestoreAsync(Path.Combine(Versions, file));
        Settings["Fhir:BaseUrl"] = StoredEhr;
        var (database, log) = (Bound.Database, new DecisionLog(Bound.Database));
        await database.PrepareAsync(Cancellation);

        using var ehr = new Ehr(Bound.Contract, TimeProvider.System, writes: false);
        var state = new CycleState(ehr, new StateStore(database));
        await state.LoadAsync(Cancellation);
        var snapshot = ehr.Look(state.Notes, state.Memory.LastUpdate!.Value).Snapshot;
        Assert.Equal(
            "a t3, d t2, b t3, e t2, c t3",
            string.Join(", ", snapshot.Published.Bookings.Select(booking => $"{booking.Case} {booking.Theatre}"))
        );
        Assert.Equal("c", Assert.Single(snapshot.Cases, @case => @case.Pinned).Id.Value);
        Assert.NotEmpty(state.Cursors);
        Assert.Equal(
            "administrator",
            await database.UseAsync(context => context.Audit.Select(entry => entry.Who).SingleAsync(Cancellation))
        );

        var figures = await new FigureStore(database).ReadAsync(DateOnly.MinValue, DateOnly.MaxValue, Cancellation);
        string[] done = file.StartsWith("1-", StringComparison.Ordinal) ? [] : ["t3 09:10, 70 of 90 min"];
        Assert.Equal(
            done,
            figures.Cases.Select(each => $"{each.Tags.Theatre} {each.Start:HH:mm}, {each.Minutes} of {each.BookedMinutes} min")
        );

        var decision = Assert.Single(await log.LatestAsync(9, "booking-b", Cancellation));
        Assert.Contains("t1 is out of use; moved to t3, 10:15", decision.Outcome.Changes.Select(change => change.Reason));
        Assert.Equal(
            decision.Outcome.Decision.Plan.Bookings,
            (await log.InputsAsync(decision.Id, Cancellation)).Decide().Plan.Bookings
        );
    }

    [Theory]
    [InlineData("sqlite.db")]
    [InlineData("postgres.sql")]
    public async Task The_migrations_match_the_model_and_the_latest_has_its_stored_database(string kind)
    {
        Settings["ConnectionStrings:Scsp"] = kind == "sqlite.db" ? null : await (await Postgres.SharedAsync()).NewDatabaseAsync();
        await Bound.Database.PrepareAsync(Cancellation);
        var (isBehind, version) = await Bound.Database.UseAsync(context =>
            Task.FromResult((context.Database.HasPendingModelChanges(), context.Database.GetMigrations().Count()))
        );
        Assert.False(isBehind, "The model has changed. Add a migration, as docs/development.md says.");
        if (Path.Combine(Versions, $"{version}-{kind}") is var file && !File.Exists(file))
        {
            await StoreAsync(file);
            Assert.Fail($"{file} was missing, and has been made. Commit it.");
        }
    }

    [Fact]
    public async Task A_database_of_a_later_version_is_refused()
    {
        await SyncAsync("07:00");
        await Bound.Database.UseAsync(context =>
            context.Database.ExecuteSqlRawAsync("INSERT INTO __EFMigrationsHistory VALUES ('29990101000000_Later', '99')")
        );
        Restart();
        Assert.Contains(
            "written by a later version of Scsp",
            (await Assert.ThrowsAsync<ScspException>(() => SyncAsync("07:01"))).Message
        );
    }

    private async Task RestoreAsync(string file)
    {
        if (file.EndsWith(".db", StringComparison.Ordinal))
        {
            File.Copy(file, Path.Combine(Folder, "scsp.db"));
            return;
        }

        Settings["ConnectionStrings:Scsp"] = await (await Postgres.SharedAsync()).NewDatabaseAsync();
        await using var database = NpgsqlDataSource.Create(Settings["ConnectionStrings:Scsp"]!);
        await using var restore = database.CreateCommand(await File.ReadAllTextAsync(file, Cancellation));
        await restore.ExecuteNonQueryAsync(Cancellation);
    }

    private async Task StoreAsync(string file)
    {
        await Hospital.BookAsync("z", "t3", "gen2", "09:00-1");
        await Hospital.OperateAsync("z", "09:10-1", "10:20-1");
        await SyncAsync("07:00");
        await Task.WhenAll(Hospital.MoveAsync("c", "15:00"), Hospital.BreakDownAsync("t1"));
        await RunAsync("07:05", new("release") { ReleasedBy = "administrator" });
        await Bound.Database.UseAsync(context =>
            context.Documents.ExecuteUpdateAsync(
                set => set.SetProperty(document => document.Json, document => document.Json.Replace(Hospital.BaseUrl, StoredEhr)),
                Cancellation
            )
        );
        if (Settings["ConnectionStrings:Scsp"] is { } connection)
        {
            var dump = await (await Postgres.SharedAsync()).ClientAsync("pg_dump", connection, "--inserts", "--no-owner");
            await File.WriteAllLinesAsync(
                file,
                dump.Split('\n').Where(line => line is not ("" or ['-', '-', ..] or ['\\', ..])),
                Cancellation
            );
        }
        else
        {
            await Bound.Database.UseAsync(context => context.Database.ExecuteSqlAsync($"VACUUM INTO {file}", Cancellation));
        }
    }
}
