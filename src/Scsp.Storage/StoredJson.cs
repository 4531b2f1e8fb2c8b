using System.IO.Compression;
using System.Text.Json;
using System.Text.Json.Serialization;
using Scsp.Core.Model;
using Scsp.Core.Time;

namespace Scsp.Storage;

/// <summary>
/// How the engine's types are stored. Names are part of the format: renaming a stored member needs a migration.
/// </summary>
internal static class StoredJson
{
    private static readonly JsonSerializerOptions Options = new(JsonSerializerDefaults.Web)
    {
        Converters =
        {
            new JsonStringEnumConverter(),
            new As<Moment, DateTimeOffset>(moment => moment.ToDateTimeOffset(), Moment.Floor),
            new As<Window, Moment[]>(window => [window.Start, window.End], ends => new(ends[0], ends[1])),
            new As<CaseId, string>(id => id.Value, text => new(text)),
            new As<TheatreId, string>(id => id.Value, text => new(text)),
            new As<SurgeonId, string>(id => id.Value, text => new(text)),
            new As<PatientId, string>(id => id.Value, text => new(text)),
            new As<SiteId, string>(id => id.Value, text => new(text)),
            new As<ResourceId, string>(id => id.Value, text => new(text)),
            new As<Specialty, string>(id => id.Value, text => new(text)),
            new As<IReadOnlySet<Specialty>, Specialty[]>(set => [.. set], items => items.ToHashSet()),
            new As<IReadOnlySet<string>, string[]>(set => [.. set.Order(StringComparer.Ordinal)], items => items.ToHashSet()),
        },
    };

    public static string Write<T>(T value) => JsonSerializer.Serialize(value, Options);

    public static T Read<T>(string json) => JsonSerializer.Deserialize<T>(json, Options)!;

    public static byte[] Pack<T>(T value)
    {
        using var bytes = new MemoryStream();
        using (var zip = new GZipStream(bytes, CompressionLevel.Fastest))
        {
            JsonSerializer.Serialize(zip, value, Options);
        }

        return bytes.ToArray();
    }

    public static T Unpack<T>(byte[] bytes)
    {
        using var zip = new GZipStream(new MemoryStream(bytes), CompressionMode.Decompress);
        return JsonSerializer.Deserialize<T>(zip, Options)!;
    }

    private sealed class As<T, TStored>(Func<T, TStored> store, Func<TStored, T> restore) : JsonConverter<T>
    {
        public override T Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            restore(Stored(options).Read(ref reader, typeof(TStored), options)!);

        public override void Write(Utf8JsonWriter writer, T value, JsonSerializerOptions options) =>
            Stored(options).Write(writer, store(value), options);

        private static JsonConverter<TStored> Stored(JsonSerializerOptions options) =>
            (JsonConverter<TStored>)options.GetConverter(typeof(TStored));
    }
}
