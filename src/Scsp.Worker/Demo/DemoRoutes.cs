using System.Text.Json;
using Microsoft.AspNetCore.Http.HttpResults;
using Scsp.Sandbox;
using Scsp.Service.Cycles;
using Scsp.Storage.Decisions;
using Scsp.Web.Access;
using Scsp.Web.Api;

namespace Scsp.Worker.Demo;

/// <param name="Speed">How many times faster than life. Zero pauses the clock.</param>
internal sealed record DemoClock(double Speed);

/// <summary>The demo's buttons. These routes do not exist under <c>serve</c>.</summary>
internal static class DemoRoutes
{
    public static void MapDemo(this RouteGroupBuilder api)
    {
        if (((IEndpointRouteBuilder)api).ServiceProvider.GetService<DemoPlayer>() is null)
        {
            return;
        }

        var demo = api.MapGroup("/demo")
            .WithTags("Demo")
            .RequireAuthorization(Roles.Coordinator)
            .ProducesProblem(StatusCodes.Status400BadRequest);
        demo.MapPut("/clock", SetClock).WithSummary("Pause the demo's clock, or set its speed");
        foreach (var mishap in Enum.GetValues<Mishap>())
        {
            var name = JsonNamingPolicy.KebabCaseLower.ConvertName($"{mishap}");
            demo.MapPost($"/{name}", ([AsParameters] Stage stage) => CauseAsync(mishap, stage))
                .WithSummary($"Cause a disruption in the sandbox: {name.Replace('-', ' ')}")
                .ProducesProblem(StatusCodes.Status409Conflict);
        }
    }

    private static NoContent SetClock(DemoClock clock, DemoPlayer player)
    {
        player.Speed = clock.Speed is 0 or (>= 1 and <= DemoPlayer.TopSpeed)
            ? clock.Speed
            : throw new BadHttpRequestException($"speed is {clock.Speed}, and must be 0, or from 1 to {DemoPlayer.TopSpeed}.");
        return TypedResults.NoContent();
    }

    private static async Task<Results<Ok<Receipt>, ProblemHttpResult>> CauseAsync(Mishap mishap, Stage stage)
    {
        if (stage.Player.Cause(mishap) is not { } story)
        {
            var reason = stage.Player.IsOver
                ? "The scenario is over."
                : "There is no case for that to happen to just now. Let the clock run a little.";
            return TypedResults.Problem(reason, statusCode: StatusCodes.Status409Conflict);
        }

        var stopping = stage.Lifetime.ApplicationStopping;
        await stage.Log.AuditAsync(
            stage.Clock.Time.GetUtcNow(),
            stage.Context.User.AuditName(),
            $"Demo: {story}",
            null,
            stopping
        );
        await stage.Runner.RunAsync(new("demo"), stopping);
        return TypedResults.Ok(new Receipt(story));
    }

    private sealed record Stage(
        DemoPlayer Player,
        CycleRunner Runner,
        DecisionLog Log,
        HospitalClock Clock,
        IHostApplicationLifetime Lifetime,
        HttpContext Context
    );
}
