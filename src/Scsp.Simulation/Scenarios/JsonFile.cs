using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization;
using Scsp.Core;

namespace Scsp.Simulation.Scenarios;

/// <summary>Reads JSON as people save it: in UTF-8 or UTF-16, with a byte-order mark, comments or trailing commas.</summary>
internal static class JsonFile
{
    public const int MaxMegabytes = 64;

    private static readonly JsonDocumentOptions Lenient = new()
    {
        AllowTrailingCommas = true,
        CommentHandling = JsonCommentHandling.Skip,
        AllowDuplicateProperties = false,
    };

    public static JsonSerializerOptions Output { get; } =
        new(JsonSerializerDefaults.Web)
        {
            DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
            Converters = { new JsonStringEnumConverter(JsonNamingPolicy.CamelCase), new ShiftAsPair() },
        };

    public static JsonSerializerOptions IndentedOutput { get; } = new(Output) { WriteIndented = true };

    /// <exception cref="ScspException">The file is absent, too large or wrong. The message begins with its path.</exception>
    public static T Load<T>(string path, Func<JsonField, T> read)
    {
        try
        {
            return Parse(ReadText(path), read);
        }
        catch (ScspException fault)
        {
            throw new ScspException($"{path}: {fault.Message}", fault);
        }
    }

    public static T Parse<T>(string text, Func<JsonField, T> read)
    {
        try
        {
            using var document = JsonDocument.Parse(text, Lenient);
            return read(new JsonField(document.RootElement, null, null));
        }
        catch (Exception fault)
            when (fault
                    is JsonException
                        or InvalidOperationException { Source: "System.Text.Json.Rethrowable" or "System.Text.Json" }
            )
        {
            var place = fault is JsonException { LineNumber: { } line } json
                ? $" at line {line + 1}, column {json.BytePositionInLine + 1}"
                : "";
            var cause = string.IsNullOrWhiteSpace(text) ? "It is empty." : fault.Message.Split(" LineNumber:")[0];
            throw new ScspException($"this is not valid JSON{place}. {cause}", fault);
        }
    }

    private static string ReadText(string path)
    {
        if (!File.Exists(path))
        {
            throw new ScspException(Directory.Exists(path) ? "this is a folder. Name a file." : "there is no such file.");
        }

        // A pipe has no length to ask for, so the limit is kept while reading.
        using var reader = new StreamReader(
            path,
            new UTF8Encoding(false, throwOnInvalidBytes: true),
            detectEncodingFromByteOrderMarks: true
        );
        var text = new StringBuilder();
        var buffer = new char[1 << 16];
        try
        {
            while (reader.Read(buffer) is > 0 and var count)
            {
                if (text.Append(buffer, 0, count).Length > MaxMegabytes << 20)
                {
                    throw new ScspException($"the file is larger than the limit of {MaxMegabytes} MB.");
                }
            }
        }
        catch (DecoderFallbackException fault)
        {
            throw new ScspException("the file is not UTF-8 text. Save it as UTF-8.", fault);
        }

        return text.ToString();
    }

    private sealed class ShiftAsPair : JsonConverter<ScenarioShift>
    {
        public override ScenarioShift Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            throw new NotSupportedException("Files are read through JsonField, which knows the path of a fault.");

        public override void Write(Utf8JsonWriter writer, ScenarioShift value, JsonSerializerOptions options) =>
            JsonSerializer.Serialize(writer, new[] { value.From, value.To }, options);
    }
}
