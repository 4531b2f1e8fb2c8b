using System.Text.Json;
using Scsp.Core;

namespace Scsp.Simulation.Scenarios;

/// <summary>A value in a JSON file that knows its path, so that whatever is wrong with it can be said with the place.</summary>
internal sealed class JsonField(JsonElement value, JsonField? parent, string? name, int index = 0)
{
    public string Name => name ?? "";

    private string Path =>
        (parent, name) switch
        {
            (null, _) => "",
            (_, null) => $"{parent.Path}[{index}]",
            _ => $"{parent.Path}.{name}".TrimStart('.'),
        };

    public JsonField this[string property] =>
        Optional(property) ?? throw new JsonField(default, this, property).Error("is missing");

    public JsonField? Optional(string property) =>
        Expect(JsonValueKind.Object, "an object").TryGetProperty(property, out var found) && found.ValueKind != JsonValueKind.Null
            ? new JsonField(found, this, property)
            : null;

    public List<JsonField> Items(int atMost)
    {
        var count = Expect(JsonValueKind.Array, "a list").GetArrayLength();
        return count > atMost
            ? throw Error($"has {count:N0} entries, and the limit is {atMost:N0}")
            : [.. value.EnumerateArray().Select((item, position) => new JsonField(item, this, null, position))];
    }

    public IEnumerable<JsonField> Properties() =>
        Expect(JsonValueKind.Object, "an object")
            .EnumerateObject()
            .Select(property => new JsonField(property.Value, this, property.Name));

    public string Text() =>
        Expect(JsonValueKind.String, "text in quotes").GetString() is { } text && !string.IsNullOrWhiteSpace(text)
            ? text
            : throw Error("is empty");

    /// <summary>This object, if it has no other fields than these.</summary>
    public JsonField Only(params string[] known) =>
        Properties().FirstOrDefault(property => !known.Contains(property.Name)) is { } stray
            ? throw stray.Error($"is not a field. Use {string.Join(", ", known)}")
            : this;

    /// <summary>One of an enum's names, in any case.</summary>
    public T Word<T>()
        where T : struct, Enum
    {
        var words = Enum.GetValues<T>()
            .ToDictionary(each => JsonNamingPolicy.CamelCase.ConvertName(each.ToString()), StringComparer.OrdinalIgnoreCase);
        return words.TryGetValue(Text().Trim(), out var word)
            ? word
            : throw Error($"must be one of {string.Join(", ", words.Keys)}, but is {Shown()}");
    }

    public bool Flag() => value.ValueKind == JsonValueKind.True || Expect(JsonValueKind.False, "true or false").GetBoolean();

    public double Number(double least, double most) =>
        Expect(JsonValueKind.Number, "a number").TryGetDouble(out var number) && number >= least && number <= most
            ? number
            : throw Error($"must be from {least} to {most}, but is {Shown()}");

    public int Whole(int least, int most) =>
        Number(least, most) is var number && double.IsInteger(number)
            ? (int)number
            : throw Error($"must be a whole number, but is {Shown()}");

    public ScspException Error(string fault) => new($"{(parent is null ? "the top level" : Path)} {fault}.");

    private JsonElement Expect(JsonValueKind kind, string wanted) =>
        value.ValueKind == kind ? value : throw Error($"must be {wanted}, but is {Shown()}");

    private string Shown() =>
        value.ValueKind switch
        {
            JsonValueKind.Object => "an object",
            JsonValueKind.Array => "a list",
            _ => value.GetRawText() is { Length: > 40 } text ? $"{text[..40]}..." : value.GetRawText(),
        };
}
