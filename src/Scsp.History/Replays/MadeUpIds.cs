using System.Text.RegularExpressions;
using Scsp.Core.Model;

namespace Scsp.History.Replays;

/// <summary>Ids that FHIR and the settings accept, for a log's names, which may be any text.</summary>
internal sealed partial class MadeUpIds
{
    private const int LongestStem = 40;

    private readonly Dictionary<(string Kind, string Name), string> _ids = [];

    /// <summary>The name behind each id.</summary>
    public Dictionary<string, string> Names { get; } = new(StringComparer.OrdinalIgnoreCase);

    public string Of(TheatreId theatre) => IdFor("theatre", theatre.Value, $"theatre-{Stem(theatre.Value)}");

    public string Of(SurgeonId surgeon) => IdFor("surgeon", surgeon.Value, $"surgeon-{Stem(surgeon.Value)}");

    public string Of(Specialty specialty) => IdFor("specialty", specialty.Value, Stem(specialty.Value));

    // Numbers are padded, so that ids sort as people would sort the names.
    private static string Stem(string name)
    {
        var plain = Digits().Replace(NotInAnId().Replace(name, "-"), number => number.Value.PadLeft(2, '0')).Trim('-');
        return plain.Length == 0 ? "unnamed" : plain[..Math.Min(plain.Length, LongestStem)];
    }

    [GeneratedRegex("[^A-Za-z0-9]+")]
    private static partial Regex NotInAnId();

    [GeneratedRegex("[0-9]+")]
    private static partial Regex Digits();

    private string IdFor(string kind, string name, string wanted)
    {
        if (!_ids.TryGetValue((kind, name), out var id))
        {
            id = Names.ContainsKey(wanted) ? $"{wanted}.{Names.Count}" : wanted;
            _ids[(kind, name)] = id;
            Names[id] = name;
        }

        return id;
    }
}
