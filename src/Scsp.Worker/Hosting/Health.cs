using Scsp.Fhir.Client;
using Scsp.Storage.Database;
using Scsp.Worker.Cycles;
using Scsp.Worker.Settings;

namespace Scsp.Worker.Hosting;

/// <summary>Open to anyone, so it says how things are and not why. The log says why.</summary>
internal static class Health
{
    public static void MapHealth(this IEndpointRouteBuilder routes)
    {
        var health = routes.MapGroup("/health").AllowAnonymous().ExcludeFromDescription();
        health.MapGet("/live", () => new { status = "alive" });
        health.MapGet("/ready", ReadyAsync);
    }

    /// <summary>How old the last good cycle may be before what we know counts as stale.</summary>
    public static TimeSpan StaleAfter(ServiceSettings settings) => TimeSpan.FromSeconds(Math.Max(30, 3 * settings.PollSeconds));

    private static async Task<IResult> ReadyAsync(CycleRunner runner, ScspSettings settings, CancellationToken cancellation)
    {
        var database = "ok";
        try
        {
            await settings.Database.PingAsync(cancellation);
        }
        catch (StorageException)
        {
            database = "failing";
        }

        var age = runner.SinceLastGood;
        var ehr =
            runner.Failure is EhrException ? "failing"
            : runner.Failure is null && age is not null ? "ok"
            : "unknown";
        var isReady = database == "ok" && ehr == "ok" && age < StaleAfter(settings.Service);
        var report = new
        {
            status = isReady ? "ready" : "not ready",
            database,
            ehr,
            lastGoodCycleAgeSeconds = age is { } known ? Math.Round(known.TotalSeconds, 1) : (double?)null,
            brake = runner.Latest?.Hold is null ? "off" : "on",
        };
        return Results.Json(report, statusCode: isReady ? StatusCodes.Status200OK : StatusCodes.Status503ServiceUnavailable);
    }
}
