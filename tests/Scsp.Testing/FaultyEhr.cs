using System.Collections.Concurrent;
using System.Collections.Specialized;
using System.Text;
using System.Text.Json.Nodes;
using System.Web;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using WireMock;
using WireMock.RequestBuilders;
using WireMock.ResponseBuilders;
using WireMock.Server;
using WireMock.Types;
using WireMock.Util;

namespace Scsp.Testing;

/// <summary>A request to the EHR.</summary>
/// <param name="Path">From the base, with its query: <c>Appointment?date=...</c>. Empty for a transaction.</param>
public sealed record EhrCall(string Method, string Path, IReadOnlyDictionary<string, string> Headers, string? Body)
{
    public bool IsWrite => Method != "GET";

    public bool IsSearch => !IsWrite && Path.Contains('?');

    public NameValueCollection Query => HttpUtility.ParseQueryString(IsSearch ? Path[Path.IndexOf('?')..] : "");

    /// <summary>The resources that it would write, in order.</summary>
    public List<JsonObject> Written =>
        !IsWrite || JsonNode.Parse(Body!)!.AsObject() is not { } body ? []
        : Path is "" ? [.. body["entry"]!.AsArray().Select(entry => entry!["resource"]!.AsObject())]
        : [body];

    public bool Searches(string type) => !IsWrite && Path.StartsWith($"{type}?", StringComparison.Ordinal);
}

/// <summary>What the EHR answers, or is made to.</summary>
public sealed record EhrAnswer(int Status, string Body = "", params (string Name, string Value)[] Headers)
{
    /// <summary>The connection is cut, and nothing is answered.</summary>
    public static EhrAnswer Dropped { get; } = new(599);

    public EhrAnswer Edit(Action<JsonObject> edit)
    {
        var json = JsonNode.Parse(Body)!.AsObject();
        edit(json);
        return this with { Body = json.ToJsonString() };
    }

    /// <summary>Changes what a search finds, and its total with it, so that nothing gives the change away.</summary>
    public EhrAnswer Finding(Func<List<JsonObject>, IEnumerable<JsonObject>> change) =>
        Edit(bundle =>
        {
            List<JsonObject> real = [.. (bundle["entry"]?.AsArray() ?? []).Select(entry => entry!["resource"]!.AsObject())];
            var changed = change(real).ToList();
            bundle["total"] = (int?)bundle["total"] - real.Count + changed.DistinctBy(resource => resource.Id).Count();
            bundle["entry"] = new JsonArray([
                .. changed.Select(resource => new JsonObject { ["resource"] = resource.DeepClone() }),
            ]);
        });
}

/// <summary>WireMock in front of a real server. It passes everything on, unless a fault says otherwise.</summary>
public sealed class FaultyEhr : IDisposable
{
    /// <summary>WireMock will not send a Date of our choosing, so the server's travels under this name until the last.</summary>
    private const string ServersDate = "X-Servers-Date";

    private static readonly string[] PassedOn = ["If-Match", "If-None-Exist", "Host"];

    private readonly WireMockServer _server;
    private readonly string _real;
    private long _bytesAnswered;

    public FaultyEhr(string real)
    {
        (_real, Fault) = (real, PassAsync);
        _server = WireMockServer.Start(
            new WireMock.Settings.WireMockServerSettings
            {
                Urls = [$"http://127.0.0.1:{Machine.FreePort()}"],
                MaxRequestLogCount = 1,
                DisableJsonBodyParsing = true,
                PreWireMockMiddlewareInit = app => ((IApplicationBuilder)app).Use(DoWhatWireMockCannot),
            }
        );
        _server.Given(Request.Create().UsingAnyMethod()).RespondWith(Response.Create().WithCallback(AnswerAsync));
        BaseUrl = $"{_server.Url}{new Uri(real).AbsolutePath}";
    }

    public string BaseUrl { get; }

    /// <summary>Answers each call. <see cref="PassAsync"/> gives the real answer.</summary>
    public Func<EhrCall, Task<EhrAnswer>> Fault { get; set; }

    /// <summary>What each call waits for before it is answered.</summary>
    public Func<Task> Door { get; set; } = () => Task.CompletedTask;

    public ConcurrentQueue<EhrCall> Calls { get; } = [];

    public long BytesAnswered => Interlocked.Read(ref _bytesAnswered);

    /// <summary>Applies a fault to the next few calls of a kind.</summary>
    /// <returns>Done once the last of them has been answered.</returns>
    public Task Next(int times, Func<EhrCall, bool> isStruck, Func<EhrCall, Task<EhrAnswer>> fault)
    {
        var done = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        Fault = async call =>
        {
            if (!isStruck(call) || Interlocked.Decrement(ref times) is not (>= 0 and var left))
            {
                return await PassAsync(call);
            }

            var answer = await fault(call);
            _ = left == 0 && done.TrySetResult();
            return answer;
        };
        return done.Task;
    }

    /// <summary>Changes what every search of a type finds.</summary>
    public void Searches(string type, Func<List<JsonObject>, IEnumerable<JsonObject>> change) =>
        Fault = async call => call.Searches(type) ? (await PassAsync(call)).Finding(change) : await PassAsync(call);

    public void Heal() => Fault = PassAsync;

    public async Task<EhrAnswer> PassAsync(EhrCall call)
    {
        using var request = new HttpRequestMessage(new HttpMethod(call.Method), call.Path is "" ? _real : $"{_real}/{call.Path}")
        {
            Content = call.Body is null ? null : new StringContent(call.Body, Encoding.UTF8, "application/fhir+json"),
        };
        foreach (var name in PassedOn.Where(call.Headers.ContainsKey))
        {
            request.Headers.TryAddWithoutValidation(name, call.Headers[name]);
        }

        using var reply = await Machine.Http.SendAsync(request);
        var body = await reply.Content.ReadAsStringAsync();
        return new EhrAnswer((int)reply.StatusCode, body, (ServersDate, $"{reply.Headers.Date:R}"));
    }

    public void Dispose() => _server.Dispose();

    private static Task DoWhatWireMockCannot(HttpContext context, RequestDelegate next)
    {
        context.Response.OnStarting(() =>
        {
            if (context.Response.StatusCode == EhrAnswer.Dropped.Status)
            {
                context.Abort();
            }

            if (context.Response.Headers.Remove(ServersDate, out var date))
            {
                context.Response.Headers.Date = date;
            }

            return Task.CompletedTask;
        });
        return next(context);
    }

    private async Task<IResponseMessage> AnswerAsync(IRequestMessage request)
    {
        var call = new EhrCall(
            request.Method,
            $"{request.Path[new Uri(_real).AbsolutePath.Length..].TrimStart('/')}{request.RawQuery}",
            request.Headers!.ToDictionary(
                header => header.Key,
                header => string.Join(',', header.Value),
                StringComparer.OrdinalIgnoreCase
            ),
            request.BodyAsBytes is { Length: > 0 } bytes ? Encoding.UTF8.GetString(bytes) : null
        );
        Calls.Enqueue(call);
        await Door();
        var answer = await Fault(call);
        Interlocked.Add(ref _bytesAnswered, answer.Body.Length);
        return new ResponseMessage
        {
            StatusCode = answer.Status,
            Headers = answer.Headers.ToDictionary(header => header.Name, header => new WireMockList<string>(header.Value)),
            BodyData = new BodyData { DetectedBodyType = BodyType.Bytes, BodyAsBytes = Encoding.UTF8.GetBytes(answer.Body) },
        };
    }
}
