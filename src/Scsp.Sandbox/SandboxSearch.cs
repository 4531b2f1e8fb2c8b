using System.Globalization;
using System.Text.Json.Nodes;
using Microsoft.AspNetCore.Http;

namespace Scsp.Sandbox;

/// <summary>Searches by id, reference and time of change. Dates and codes are not heeded: the service filters again.</summary>
internal static class SandboxSearch
{
    /// <summary>The elements that each parameter looks in, and the type that it is confined to, if any.</summary>
    private static readonly Dictionary<string, (string Elements, string Type)> References = new()
    {
        ["actor"] = ("actor participant", ""),
        ["based-on"] = ("basedOn", ""),
        ["location"] = ("location participant", "Location/"),
        ["partof"] = ("partOf", ""),
        ["patient"] = ("subject participant", "Patient/"),
        ["practitioner"] = ("practitioner participant", "Practitioner/"),
        ["schedule"] = ("schedule", ""),
    };

    public static List<JsonObject> Run(ResourceStore store, string type, IQueryCollection query)
    {
        var after = query["_lastUpdated"] is [['g', 't', .. var stamp]]
            ? DateTimeOffset.Parse(stamp, CultureInfo.InvariantCulture)
            : DateTimeOffset.MinValue;
        var conditions = query.Select(parameter => Condition(parameter.Key, [.. $"{parameter.Value}".Split(',')])).ToList();
        return store.ChangedAfter(type, after, resource => conditions.TrueForAll(holds => holds(resource)));
    }

    private static Func<JsonObject, bool> Condition(string parameter, HashSet<string> values) =>
        parameter.Split(':') switch
        {
            ["_id"] => resource => values.Contains($"{resource["id"]}"),
            ["date", "missing"] => resource => resource["planningHorizon"] is null == values.Contains("true"),
            [var name, ..] when !References.ContainsKey(name) => _ => true,
            [var name, "missing"] => resource => ReferencesIn(resource, name).Any() == values.Contains("false"),
            [var name, var chain] => resource =>
                ReferencesIn(resource, name)
                    .Any(found => found.Split('/') is [var type, var id] && chain == $"{type}._id" && values.Contains(id)),
            _ => resource => values.Overlaps(ReferencesIn(resource, parameter)),
        };

    private static IEnumerable<string> ReferencesIn(JsonObject resource, string parameter)
    {
        var (elements, type) = References[parameter];
        return elements
            .Split(' ')
            .SelectMany(name => Within(resource[name]))
            .Where(found => found.StartsWith(type, StringComparison.Ordinal));
    }

    private static IEnumerable<string> Within(JsonNode? node) =>
        node switch
        {
            JsonArray items => items.SelectMany(Within),
            JsonObject element when element["reference"] is { } reference => [$"{reference}"],
            JsonObject element => element.SelectMany(member => Within(member.Value)),
            _ => [],
        };
}
