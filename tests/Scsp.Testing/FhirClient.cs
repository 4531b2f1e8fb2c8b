using System.Net.Http.Json;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace Scsp.Testing;

/// <summary>A plain way into one EHR, sharing no code with the product's.</summary>
public class FhirClient(string baseUrl)
{
    public string BaseUrl => baseUrl;

    /// <summary>The address of a new, empty EHR on Medplum.</summary>
    /// <param name="isAtomic">False for one that runs transactions as batches.</param>
    public static async Task<string> NewMedplumAsync(bool isAtomic = true) =>
        $"{(await NodeServer.MedplumAsync()).Address}/{(isAtomic ? "ehr" : "batch")}-{Guid.NewGuid():N}";

    /// <summary>JSON from an anonymous object.</summary>
    public static JsonObject Json(object? fields) =>
        fields as JsonObject ?? JsonSerializer.SerializeToNode(fields ?? new { })!.AsObject();

    /// <summary>Sets or, where the value is null, removes each field.</summary>
    public static JsonObject Merge(JsonObject resource, object? fields)
    {
        foreach (var (name, value) in Json(fields))
        {
            resource.Remove(name);
            if (value is not null)
            {
                resource[name] = value.DeepClone();
            }
        }

        return resource;
    }

    public async Task<JsonObject> SendAsync(HttpMethod method, string path, JsonObject? body = null, string? version = null)
    {
        using var request = new HttpRequestMessage(method, path.Contains("://") ? path : $"{baseUrl}/{path}")
        {
            Content = body is null ? null : JsonContent.Create(body),
        };
        if (version is not null)
        {
            request.Headers.TryAddWithoutValidation("If-Match", $"W/\"{version}\"");
        }

        using var reply = await Machine.Http.SendAsync(request);
        var text = await reply.Content.ReadAsStringAsync();
        return reply.IsSuccessStatusCode
            ? JsonNode.Parse(text)!.AsObject()
            : throw new HttpRequestException($"{method} {path}: {text}", null, reply.StatusCode);
    }

    public Task<JsonObject> GetAsync(string path) => SendAsync(HttpMethod.Get, path);

    /// <summary>Sets Medplum's clock wrong, or right again.</summary>
    public Task SkewClockAsync(int secondsAhead) => SendAsync(HttpMethod.Put, "clock", Json(new { secondsAhead }));

    public Task DeleteAsync(string path) => SendAsync(HttpMethod.Delete, path);

    public Task<JsonObject> PutAsync(string type, string id, object fields) =>
        SendAsync(HttpMethod.Put, $"{type}/{id}", Merge(Json(new { resourceType = type, id }), fields));

    public Task<JsonObject> ChangeAsync(string path, object fields) => ChangeAsync(path, resource => Merge(resource, fields));

    /// <summary>Edits a resource as a person would, trying again if somebody else got there first.</summary>
    public async Task<JsonObject> ChangeAsync(string path, Action<JsonObject> edit)
    {
        while (true)
        {
            var resource = await GetAsync(path);
            edit(resource);
            try
            {
                return await SendAsync(HttpMethod.Put, path, resource, (string?)resource["meta"]!["versionId"]);
            }
            catch (HttpRequestException stale) when (stale.StatusCode == System.Net.HttpStatusCode.PreconditionFailed) { }
        }
    }

    public async Task<List<JsonObject>> AllAsync(string type, string query = "") =>
        [
            .. (await GetAsync($"{type}?_count=100000&{query}"))["entry"]
                ?.AsArray()
                .Select(entry => entry!["resource"]!.AsObject())
                ?? [],
        ];

    /// <summary>Stores many resources, a batch at a time.</summary>
    public async Task LoadAsync(IEnumerable<JsonObject> resources)
    {
        foreach (var batch in resources.Chunk(500))
        {
            var entry = batch.Select(resource => new
            {
                resource,
                request = new { method = "PUT", url = $"{resource["resourceType"]}/{resource["id"]}" },
            });
            var reply = await SendAsync(
                HttpMethod.Post,
                baseUrl,
                Json(
                    new
                    {
                        resourceType = "Bundle",
                        type = "batch",
                        entry,
                    }
                )
            );
            if (
                reply["entry"]!.AsArray().FirstOrDefault(answer => ((string)answer!["response"]!["status"]!)[0] != '2') is
                { } refused
            )
            {
                throw new InvalidOperationException(refused.ToJsonString());
            }
        }
    }
}
