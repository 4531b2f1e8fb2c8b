using Microsoft.EntityFrameworkCore;

namespace Scsp.Storage.Database;

/// <summary>Asks PostgreSQL whether this user may do what the service will, without trying it.</summary>
internal static class PostgresRights
{
    private const string JobSchema = """
        SELECT format('GRANT CREATE ON DATABASE %I TO %I', current_database(), current_user) AS "Value"
        WHERE to_regnamespace('hangfire') IS NULL AND NOT has_database_privilege(current_database(), 'CREATE')
        """;

    private const string JobTables = """
        SELECT format('GRANT USAGE, CREATE ON SCHEMA hangfire TO %I', current_user) AS "Value" FROM pg_namespace n
        WHERE nspname = 'hangfire' AND NOT (
            has_schema_privilege(oid, 'USAGE')
            AND (has_schema_privilege(oid, 'CREATE') OR EXISTS (SELECT FROM pg_class WHERE relnamespace = n.oid)))
        """;

    private const string OwnSchema = """
        SELECT format('GRANT USAGE, CREATE ON SCHEMA %I TO %I', coalesce(current_schema(), 'public'), current_user) AS "Value"
        WHERE to_regclass('"Head"') IS NULL AND NOT coalesce(has_schema_privilege(current_schema(), 'CREATE'), false)
        """;

    private const string Tables = """
        SELECT DISTINCT format('GRANT ALL ON ALL TABLES IN SCHEMA %I TO %I', nspname, current_user) AS "Value"
        FROM pg_class c JOIN pg_namespace n ON n.oid = relnamespace,
            unnest(ARRAY['SELECT', 'INSERT', 'UPDATE', 'DELETE']) AS needed
        WHERE relkind = 'r' AND (nspname = 'hangfire' OR c.oid IN (to_regclass('"Head"'), to_regclass('"Mirror"')))
            AND NOT has_table_privilege(c.oid, needed)
        """;

    /// <summary>The statements that would grant what is lacking.</summary>
    public static Task<List<string>> MissingAsync(ScspContext context, CancellationToken cancellation) =>
        context
            .Database.SqlQueryRaw<string>($"{JobSchema} UNION ALL {JobTables} UNION ALL {OwnSchema} UNION ALL {Tables}")
            .ToListAsync(cancellation);
}
