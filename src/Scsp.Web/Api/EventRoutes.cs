using System.Net.ServerSentEvents;
using System.Runtime.CompilerServices;
using Microsoft.AspNetCore.Http.HttpResults;
using Scsp.Web.Board;

namespace Scsp.Web.Api;

/// <summary>Tells open pages when to ask again. An event carries nothing else, so every page may have the same stream.</summary>
internal static class EventRoutes
{
    /// <summary>A browser then connects again, and so shows that it is still signed in.</summary>
    private static readonly TimeSpan LongestStream = TimeSpan.FromMinutes(5);

    public static void MapEvents(this RouteGroupBuilder api) =>
        api.MapGet("/events", Stream)
            .WithTags("Reading")
            .WithSummary("Server-sent events: one at once, and one whenever the status may have changed");

    private static ServerSentEventsResult<string> Stream(HttpContext context, ChangeSignal signal, IHostApplicationLifetime host)
    {
        // Or nginx would hold the events back.
        context.Response.Headers["X-Accel-Buffering"] = "no";
        return TypedResults.ServerSentEvents(ChangesAsync(signal, host.ApplicationStopping, context.RequestAborted));
    }

    private static async IAsyncEnumerable<SseItem<string>> ChangesAsync(
        ChangeSignal signal,
        CancellationToken stopping,
        [EnumeratorCancellation] CancellationToken aborted
    )
    {
        using var ending = CancellationTokenSource.CreateLinkedTokenSource(stopping, aborted);
        ending.CancelAfter(LongestStream);
        while (!ending.IsCancellationRequested)
        {
            var next = signal.Next;
            yield return new SseItem<string>("changed");
            await next.WaitAsync(ending.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }
}
