using System.Globalization;
using System.Text.Json.Nodes;
using Hl7.Fhir.Model;
using Scsp.Fhir.Contract;

namespace Scsp.Sandbox;

/// <summary>
/// The sandbox's resources, with versions and all-or-nothing writes. A stored resource is never changed, only replaced.
/// </summary>
internal sealed class ResourceStore
{
    private readonly Lock _gate = new();
    private readonly Dictionary<string, Dictionary<string, (JsonObject Resource, DateTimeOffset Stamp)>> _types = [];
    private DateTimeOffset _lastStamp;
    private long _version;

    public SandboxLabels? Labels { get; init; }

    public JsonObject? Read(string type, string id)
    {
        lock (_gate)
        {
            return Of(type).TryGetValue(id, out var stored) ? Clone(stored.Resource) : null;
        }
    }

    public List<JsonObject> ChangedAfter(string type, DateTimeOffset stamp, Func<JsonObject, bool>? matches = null)
    {
        lock (_gate)
        {
            var changed = Of(type).Values.Where(stored => stored.Stamp > stamp).Select(stored => stored.Resource);
            return [.. changed.Where(matches ?? (_ => true)).Select(Clone)];
        }
    }

    /// <returns>The resources as stored, or null, with nothing written, if any version is not the one expected.</returns>
    public List<JsonObject>? Write(params IReadOnlyList<(JsonObject Resource, string? IfMatch)> writes)
    {
        lock (_gate)
        {
            var isStale =
                writes.Any(write =>
                    write.IfMatch is not null
                    && write.IfMatch != $"W/\"{Read(TypeOf(write.Resource), IdOf(write.Resource))?["meta"]?["versionId"]}\""
                );
            if (isStale)
            {
                return null;
            }

            // Stamps are whole milliseconds, and never repeat.
            var now = DateTimeOffset.FromUnixTimeMilliseconds(TimeProvider.System.GetUtcNow().ToUnixTimeMilliseconds());
            _lastStamp = now > _lastStamp ? now : _lastStamp.AddMilliseconds(1);
            return [.. writes.Select(write => Clone(Store(Clone(write.Resource))))];
        }
    }

    public void Add(params IEnumerable<Resource> resources) =>
        Write([.. resources.Select(resource => (FhirJson.Write(Labels?.Apply(resource) ?? resource), (string?)null))]);

    /// <summary>Edits a resource, if there is one, as a person in the EHR would.</summary>
    public void Edit(string type, string id, Action<JsonObject> edit)
    {
        lock (_gate)
        {
            if (Read(type, id) is { } resource)
            {
                edit(resource);
                Write((resource, null));
            }
        }
    }

    private static string TypeOf(JsonObject resource) => (string)resource["resourceType"]!;

    private static string IdOf(JsonObject resource) => (string)resource["id"]!;

    private static JsonObject Clone(JsonObject resource) => resource.DeepClone().AsObject();

    private JsonObject Store(JsonObject resource)
    {
        var meta = resource["meta"] ??= new JsonObject();
        meta["versionId"] = (++_version).ToString(CultureInfo.InvariantCulture);
        meta["lastUpdated"] = _lastStamp.ToString("yyyy-MM-dd'T'HH:mm:ss.fff'Z'", CultureInfo.InvariantCulture);
        Of(TypeOf(resource))[IdOf(resource)] = (resource, _lastStamp);
        return resource;
    }

    private Dictionary<string, (JsonObject Resource, DateTimeOffset Stamp)> Of(string type) =>
        _types.TryGetValue(type, out var resources) ? resources : _types[type] = [];
}
