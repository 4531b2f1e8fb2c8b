using System.Net.Http.Json;
using System.Text.Json.Nodes;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Scsp.Service.Cycles;
using Scsp.Worker.Hosting;
using Scsp.Worker.Settings;

namespace Scsp.Board.Tests;

/// <summary>An answer of the API.</summary>
public sealed record Reply(int Status, string? MediaType, string Text)
{
    public JsonNode Json => JsonNode.Parse(Text)!;

    /// <summary>Of a problem.</summary>
    public string Detail => (string)Json["detail"]!;
}

/// <summary>
/// One worker, in this process. Its jobs are off, so that a cycle runs only when a test or a request causes one.
/// </summary>
public sealed class Service(WebApplication app) : IAsyncDisposable
{
    // Hangfire configures itself through statics.
    private static readonly SemaphoreSlim Starting = new(1);

    public string Address { get; } = app.Urls.First();

    /// <summary>Sent as a bearer token, if set.</summary>
    public string? Token { get; set; }

    public static async Task<Service> StartAsync(IEnumerable<KeyValuePair<string, string?>> given, TimeProvider clock)
    {
        var settings = new ScspSettings(
            SettingSources.Merge([new("Urls", "http://127.0.0.1:0"), new("Logging:LogLevel:Scsp", "None"), .. given])
        );
        await Starting.WaitAsync();
        try
        {
            return new Service(await ServiceHost.StartAsync(settings, clock, WithoutJobs, CancellationToken.None));
        }
        finally
        {
            Starting.Release();
        }

        static void WithoutJobs(IServiceCollection services) =>
            services
                .Where(service => service.ServiceType == typeof(IHostedService) && service.ImplementationFactory is not null)
                .ToList()
                .ForEach(service => services.Remove(service));
    }

    public Task PollAsync() => app.Services.GetRequiredService<CycleRunner>().RunAsync(new("poll"), CancellationToken.None);

    /// <param name="call">Such as <c>POST /api/replan</c>.</param>
    /// <param name="body">A string is sent as it is.</param>
    public async Task<Reply> SendAsync(string call, object? body = null)
    {
        using var request = new HttpRequestMessage(new HttpMethod(call.Split(' ')[0]), $"{Address}{call.Split(' ')[1]}")
        {
            Content =
                body is string text ? new StringContent(text, null, "application/json")
                : body is null ? null
                : JsonContent.Create(body),
            Headers = { Authorization = Token is null ? null : new("Bearer", Token) },
        };
        using var reply = await Machine.Http.SendAsync(request, HttpCompletionOption.ResponseHeadersRead);
        var type = reply.Content.Headers.ContentType?.MediaType;
        return new Reply((int)reply.StatusCode, type, type == "text/event-stream" ? "" : await reply.Content.ReadAsStringAsync());
    }

    /// <summary>Sends a call that must succeed.</summary>
    public async Task<JsonNode> DoAsync(string call, object? body = null)
    {
        var reply = await SendAsync(call, body);
        Assert.True(reply.Status == 200, $"{call} gave {reply.Status}: {reply.Text}");
        return reply.Json;
    }

    /// <summary>One of the board's lists, such as <c>options</c>.</summary>
    public async Task<List<JsonNode>> BoardAsync(string list) => (await DoAsync("GET /api/board"))[list].Items();

    public async Task<JsonNode> CaseAsync(string id) => (await BoardAsync("cases")).Single(shown => shown.Text("id") == id);

    /// <summary>What needs attention, as "kind case".</summary>
    public async Task<List<string>> AttentionAsync() =>
        (await BoardAsync("attention")).ConvertAll(concern =>
            $"{concern["kind"]} {concern["case"] ?? concern["resource"]}".Trim()
        );

    /// <summary>The audit trail, oldest first, as "case: action".</summary>
    public async Task<List<string>> AuditAsync() =>
        [
            .. (await DoAsync("GET /api/audit"))
                .Items()
                .Select(entry => $"{entry["case"]}: {entry["action"]}".TrimStart(':', ' '))
                .Reverse(),
        ];

    public async ValueTask DisposeAsync()
    {
        await app.StopAsync();
        await app.DisposeAsync();
    }
}

internal static class JsonReading
{
    public static List<JsonNode> Items(this JsonNode? array) => [.. array!.AsArray().OfType<JsonNode>()];

    /// <param name="path">Names with dots between.</param>
    public static string? Text(this JsonNode node, string path) =>
        path.Split('.').Aggregate((JsonNode?)node, (at, name) => at?[name])?.ToString();
}
