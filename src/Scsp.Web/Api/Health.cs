using Scsp.Fhir.Client;
using Scsp.Service;
using Scsp.Service.Cycles;
using Scsp.Storage.Database;

namespace Scsp.Web.Api;

/// <summary>Open to anyone, so it says how things are and not why. The log says why.</summary>
internal static class Health
{
    public static void MapHealth(this IEndpointRouteBuilder routes)
    {
        var health = routes.MapGroup("/health").AllowAnonymous().ExcludeFromDescription();
        health.MapGet("/live", () => new { status = "alive" });
        health.MapGet("/ready", ReadyAsync);
    }

    private static async Task<IResult> ReadyAsync(
        CycleRunner runner,
        ReconciliationHealth reconciliations,
        ScspDatabase store,
        ServiceSettings settings,
        CancellationToken cancellation
    )
    {
        var database = "ok";
        try
        {
            await store.PingAsync(cancellation);
        }
        catch (StorageException)
        {
            database = "failing";
        }

        var age = runner.SinceLastGood;
        var ehr = runner.Failure switch
        {
            EhrException => "failing",
            null when age is not null => "ok",
            _ => "unknown",
        };
        var isReady = database == "ok" && ehr == "ok" && reconciliations.Failure is null && age < settings.StaleAfter;
        var report = new
        {
            status = isReady ? "ready" : "not ready",
            database,
            ehr,
            reconciliation = reconciliations.Failure is null ? "ok" : "failing",
            missedByPolls = reconciliations.Missed,
            lastGoodCycleAgeSeconds = age is { } known ? Math.Round(known.TotalSeconds, 1) : (double?)null,
            brake = runner.Latest?.Hold is null ? "off" : "on",
        };
        return Results.Json(report, statusCode: isReady ? StatusCodes.Status200OK : StatusCodes.Status503ServiceUnavailable);
    }
}
