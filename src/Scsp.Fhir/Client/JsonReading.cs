using System.Text.Json;
using Scsp.Records.Facts;

namespace Scsp.Fhir.Client;

/// <summary>Looks into JSON of unknown shape without throwing.</summary>
internal static class JsonReading
{
    extension(JsonElement json)
    {
        public JsonElement Child(string name) =>
            json.ValueKind == JsonValueKind.Object && json.TryGetProperty(name, out var child) ? child : default;

        public string? Text(string name) =>
            json.Child(name) is { ValueKind: JsonValueKind.String } text ? text.GetString() : null;

        public IEnumerable<JsonElement> Items(string name) =>
            json.Child(name) is { ValueKind: JsonValueKind.Array } items ? items.EnumerateArray() : [];

        public ResourceKey? Key() =>
            (json.Text("resourceType"), json.Text("id")) is ({ } type, { Length: > 0 } id)
                ? new ResourceKey(string.Intern(type), id)
                : null;

        public DateTimeOffset? LastUpdated() =>
            json.Child("meta").Child("lastUpdated") is { ValueKind: JsonValueKind.String } stamp
            && stamp.TryGetDateTimeOffset(out var when)
                ? when
                : null;
    }
}
