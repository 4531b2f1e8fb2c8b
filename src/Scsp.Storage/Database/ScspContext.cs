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

    protected override void OnConfiguring(DbContextOptionsBuilder optionsBuilder) => optionsBuilder.UseSqlite(connection);
}

internal sealed class PostgresContext(string connection) : ScspContext
{
    /// <summary>For dotnet-ef.</summary>
    public PostgresContext()
        : this("") { }

    protected override void OnConfiguring(DbContextOptionsBuilder optionsBuilder) => optionsBuilder.UseNpgsql(connection);
}
