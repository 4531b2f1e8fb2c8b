using System.Text.Json;
using System.Text.Json.Serialization;
using Scsp.Core.Durations;
using Scsp.Records.Learning;

namespace Scsp.Service.Cycles;

/// <summary>What has been learned of durations, as the documents in which it is stored.</summary>
internal sealed class LearningDocuments(DurationLearning learning)
{
    /// <summary>The document that holds a packed <see cref="CaseHistory"/>.</summary>
    public const string History = "past-cases";

    private const string Recent = "recent-cases";
    private const string Notes = "booked-lengths";

    private static readonly JsonSerializerOptions Json = new(JsonSerializerDefaults.Web)
    {
        Converters = { new WordingConverter() },
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingDefault,
    };

    // The history is large and seldom changes, so it is packed and unpacked only when it has.
    private (CaseHistory Cases, string? Packed) _history = (learning.History, null);

    public Dictionary<string, string> Write()
    {
        if (!ReferenceEquals(_history.Cases, learning.History))
        {
            _history = (learning.History, learning.History.Pack());
        }

        Dictionary<string, string> documents = new()
        {
            [Notes] = JsonSerializer.Serialize(learning.Notes, Json),
            [Recent] = JsonSerializer.Serialize(learning.Recent, Json),
        };
        if (_history.Packed is { } packed)
        {
            documents[History] = packed;
        }

        return documents;
    }

    public void Restore(IReadOnlyDictionary<string, string> documents)
    {
        var packed = documents.GetValueOrDefault(History);
        if (packed != _history.Packed)
        {
            _history = (packed is null ? new CaseHistory([]) : CaseHistory.Unpack(packed), packed);
        }

        var recent = Read<RecentLessons>(Recent) ?? new(null, []);
        learning.Restore(_history.Cases, recent, Read<SortedDictionary<string, LengthNote>>(Notes) ?? []);

        T? Read<T>(string name) =>
            documents.TryGetValue(name, out var json) ? JsonSerializer.Deserialize<T>(json, Json) : default;
    }

    private sealed class WordingConverter : JsonConverter<Wording>
    {
        public override Wording Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            new(reader.GetString()!);

        public override void Write(Utf8JsonWriter writer, Wording value, JsonSerializerOptions options) =>
            writer.WriteStringValue(value.Digest);
    }
}
