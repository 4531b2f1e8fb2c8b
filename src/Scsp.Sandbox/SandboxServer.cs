using System.Text.Json.Nodes;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using Scsp.Fhir.Client;

namespace Scsp.Sandbox;

/// <summary>Just enough of a FHIR server, on loopback, for the demo: read, update, transaction and search.</summary>
internal sealed class SandboxServer : IAsyncDisposable
{
    private readonly WebApplication _app;

    private SandboxServer(WebApplication app) => _app = app;

    public string BaseUrl => $"{_app.Urls.Single()}/fhir";

    public static async Task<SandboxServer> StartAsync(ResourceStore store, CancellationToken cancellation)
    {
        var builder = WebApplication.CreateEmptyBuilder(new());
        builder.WebHost.UseKestrelCore().UseUrls("http://127.0.0.1:0");
        builder.Services.AddRoutingCore();
        var app = builder.Build();
        app.MapGet("/fhir/metadata", () => Fhir(new() { ["resourceType"] = "CapabilityStatement", ["fhirVersion"] = "4.0.1" }));
        app.MapGet("/fhir/{type}/{id}", (string type, string id) =>
            store.Read(type, id) is { } resource ? Fhir(resource) : Results.NotFound()
        );
        app.MapGet("/fhir/{type}", (string type, HttpRequest request) =>
            Bundle("searchset", SandboxSearch.Run(store, type, request.Query))
        );
        app.MapPut("/fhir/{type}/{id}", (JsonObject resource, HttpRequest request) =>
            store.Write((resource, request.Headers.IfMatch)) is [var written] ? Fhir(written) : Conflict
        );
        app.MapPost("/fhir", (JsonObject transaction) =>
            store.Write([
                .. transaction["entry"]!
                    .AsArray()
                    .Select(entry => (entry!["resource"]!.AsObject(), (string?)entry["request"]!["ifMatch"])),
            ])
                is { } written
                ? Bundle("transaction-response", written)
                : Conflict
        );
        await app.StartAsync(cancellation);
        return new SandboxServer(app);
    }

    public ValueTask DisposeAsync() => _app.DisposeAsync();

    private static IResult Conflict => Results.StatusCode(StatusCodes.Status412PreconditionFailed);

    private static IResult Bundle(string type, List<JsonObject> resources) =>
        Fhir(
            new()
            {
                ["resourceType"] = "Bundle",
                ["type"] = type,
                ["total"] = type == "searchset" ? resources.Count : null,
                ["entry"] = new JsonArray([
                    .. resources.Select(resource =>
                        type == "searchset"
                            ? new JsonObject { ["resource"] = resource }
                            : new JsonObject
                            {
                                ["resource"] = resource,
                                ["response"] = new JsonObject { ["status"] = "200 OK" },
                            }
                    ),
                ]),
            }
        );

    private static IResult Fhir(JsonObject resource) => Results.Json(resource, contentType: FhirServer.MediaType);
}
