using Microsoft.EntityFrameworkCore;

namespace Scsp.Storage.Database;

/// <summary>One schema, with a context and a set of migrations for each database.</summary>
internal abstract class ScspContext : DbContext
{
    public DbSet<HeadRow> Head => Set<HeadRow>();

    public DbSet<MirrorRow> Mirror => Set<MirrorRow>();

    public DbSet<DocumentRow> Documents => Set<DocumentRow>();

    public DbSet<DecisionRow> Decisions => Set<DecisionRow>();

    public DbSet<ChangeRow> Changes => Set<ChangeRow>();

    public DbSet<AuditRow> Audit => Set<AuditRow>();

    public DbSet<FigureRow> Figures => Set<FigureRow>();

    /// <summary>
    /// Keeps what this context goes on to delete from lingering in the database's files, where that can be asked for.
    /// </summary>
    public virtual Task OverwriteWhatIsDeletedAsync(CancellationToken cancellation) => Task.CompletedTask;

    /// <summary>Rewrites the files, so that nothing deleted earlier is left in them.</summary>
    public abstract Task<int> CompactAsync(CancellationToken cancellation);

    protected override void OnModelCreating(ModelBuilder modelBuilder)
    {
        modelBuilder.Entity<HeadRow>().HasData(new HeadRow { Id = 1 });
        modelBuilder.Entity<DecisionRow>().Property(decision => decision.Status).HasConversion<string>();
    }
}

internal sealed class SqliteContext(string connection) : ScspContext
{
    /// <summary>For dotnet-ef.</summary>
    public SqliteContext()
        : this("") { }

    public override async Task OverwriteWhatIsDeletedAsync(CancellationToken cancellation)
    {
        // The setting lasts as long as the connection.
        await Database.OpenConnectionAsync(cancellation);
        await Database.ExecuteSqlRawAsync("PRAGMA secure_delete = ON", cancellation);
    }

    public override Task<int> CompactAsync(CancellationToken cancellation) =>
        Database.ExecuteSqlRawAsync("VACUUM; PRAGMA wal_checkpoint(TRUNCATE)", cancellation);

    protected override void OnConfiguring(DbContextOptionsBuilder optionsBuilder) => optionsBuilder.UseSqlite(connection);
}

internal sealed class PostgresContext(string connection) : ScspContext
{
    /// <summary>For dotnet-ef.</summary>
    public PostgresContext()
        : this("") { }

    public override Task<int> CompactAsync(CancellationToken cancellation) =>
        Database.ExecuteSqlRawAsync("VACUUM FULL \"Mirror\"", cancellation);

    protected override void OnConfiguring(DbContextOptionsBuilder optionsBuilder) => optionsBuilder.UseNpgsql(connection);
}
