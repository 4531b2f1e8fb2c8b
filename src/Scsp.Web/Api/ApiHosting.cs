using System.Text.Json;
using System.Text.Json.Serialization;
using Scsp.Service.Cycles;
using Scsp.Service.Names;
using Scsp.Web.Board;
using Scsp.Web.Reports;
using Scsp.Web.Weeks;

namespace Scsp.Web.Api;

/// <summary>The JSON API under <c>/api</c>, and its description. The board uses nothing else.</summary>
internal static class ApiHosting
{
    public static void AddApi(this IServiceCollection services)
    {
        services.AddSingleton<Boards>().AddSingleton<NameDirectory>().AddExceptionHandler<Problems>();
        services.AddSingleton<OtherDays>();
        services
            .AddSingleton<ChangeSignal>()
            .AddSingleton<ICycleListener>(provider => provider.GetRequiredService<ChangeSignal>());
        services.Configure<RouteHandlerOptions>(handlers => handlers.ThrowOnBadRequest = true);
        services.ConfigureHttpJsonOptions(http =>
        {
            var json = http.SerializerOptions;
            json.Converters.Add(new JsonStringEnumConverter(JsonNamingPolicy.KebabCaseLower, allowIntegerValues: false));
            json.RespectRequiredConstructorParameters = true;
            json.RespectNullableAnnotations = true;

            // A misspelt "theatre" must not be taken for "keep the theatre".
            json.UnmappedMemberHandling = JsonUnmappedMemberHandling.Disallow;
            json.NumberHandling = JsonNumberHandling.Strict;
        });
        services.AddOpenApi(description =>
            description.AddDocumentTransformer(
                (document, _, _) =>
                {
                    document.Info.Title = "Scsp";
                    document.Info.Version = "1";
                    document.Servers = [];
                    document.Info.Description =
                        "The theatre board's API. Reading needs the viewer role, and acting the coordinator role, "
                        + "unless it says otherwise.";

                    // Answers may gain members, and only requests refuse those that they do not know.
                    foreach (var schema in document.Components?.Schemas?.Values.OfType<Microsoft.OpenApi.OpenApiSchema>() ?? [])
                    {
                        schema.AdditionalPropertiesAllowed = true;
                    }

                    return Task.CompletedTask;
                }
            )
        );
    }

    public static RouteGroupBuilder MapApi(this WebApplication app)
    {
        app.MapOpenApi();
        var api = app.MapGroup("/api")
            .ProducesProblem(StatusCodes.Status401Unauthorized)
            .ProducesProblem(StatusCodes.Status403Forbidden)
            .ProducesProblem(StatusCodes.Status503ServiceUnavailable)
            .AddEndpointFilter(
                (call, next) =>
                {
                    call.HttpContext.Response.Headers.CacheControl = "no-store";
                    return next(call);
                }
            );
        api.MapGet("/status", StatusView.Of)
            .WithTags("Reading")
            .WithSummary("The time, the mode, how fresh the board is, and who is asking");
        api.MapReading();
        api.MapEvents();
        api.MapNames();
        api.MapActions();
        api.MapWeeks();
        api.MapReportData();
        return api;
    }
}
