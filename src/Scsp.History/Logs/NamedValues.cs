using Scsp.Core;
using Scsp.History.Columns;
using Scsp.History.Tables;

namespace Scsp.History.Logs;

/// <summary>Values of a column whose meaning a user has given in a flag. Case and spacing do not matter.</summary>
internal sealed class NamedValues
{
    private const int MostMinutes = 366 * 24 * 60;

    private readonly Dictionary<string, int?> _minutes = [];
    private readonly List<(string Text, string[] Parts)> _typed = [];

    /// <param name="lists">Each is one value, or several with commas between. A value may end in a length: "Spoed=6h".</param>
    /// <exception cref="ScspException">A length is out of range.</exception>
    public NamedValues(params IEnumerable<string> lists)
    {
        foreach (var list in lists)
        {
            // A value may itself hold a comma, so the whole is tried as well as its parts.
            var whole = Split(list).Value;
            var parts = list.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
            foreach (var (value, minutes) in parts.Prepend(list).Select(Split))
            {
                _minutes[KeyOf(value)] = minutes;
            }

            _typed.Add((whole, [.. parts.Select(part => Split(part).Value)]));
        }
    }

    public static NamedValues None { get; } = new();

    public bool Contains(string cell) => cell.Length > 0 && _minutes.ContainsKey(KeyOf(cell));

    public int? MinutesOf(string cell) => _minutes.GetValueOrDefault(KeyOf(cell));

    /// <summary>The values that no cell has, which are probably mistyped.</summary>
    public List<string> AbsentFrom(IEnumerable<string> cells)
    {
        if (_typed.Count == 0)
        {
            return [];
        }

        var present = cells.Distinct().Select(KeyOf).ToHashSet();
        bool IsAbsent(string value) => !present.Contains(KeyOf(value));
        return [.. _typed.Where(typed => IsAbsent(typed.Text)).SelectMany(typed => typed.Parts).Where(IsAbsent)];
    }

    private static (string Value, int? Minutes) Split(string text)
    {
        var sign = text.LastIndexOf('=');

        // "Acute <= 6 h" is a value as it stands.
        var hasLength = sign > 0 && text[sign - 1] is not ('<' or '>');
        var minutes = hasLength ? LengthColumn.Minutes(text[(sign + 1)..].Trim()) : null;
        return minutes switch
        {
            null => (text, null),
            >= 1 and <= MostMinutes => (text[..sign], (int)minutes),
            _ => throw new ScspException(
                $"The time in {Cell.Quote(text)} must be from a minute to a year, as in \"Urgent=24h\"."
            ),
        };
    }

    private static string KeyOf(string text) =>
        Cell.Label(Cell.Clean(text)).Replace(" ", "", StringComparison.Ordinal).ToUpperInvariant();
}
