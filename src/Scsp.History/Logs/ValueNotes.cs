using Scsp.History.Columns;
using Scsp.History.Tables;

namespace Scsp.History.Logs;

/// <summary>What the readers of urgency and of status share.</summary>
internal static class ValueNotes
{
    private const int ValuesShown = 12;

    /// <summary>A yes or a no, in any usual spelling; null for anything else.</summary>
    public static bool? AsAnswer(string cell) =>
        Cell.Label(cell).TrimEnd('.').ToUpperInvariant() switch
        {
            "Y" or "YES" or "TRUE" or "T" or "1" or "X" => true,
            "N" or "NO" or "FALSE" or "F" or "0" => false,
            _ => null,
        };

    /// <summary>Lists a column's values that were not understood, commonest first, if there are any.</summary>
    public static IEnumerable<string> NotUnderstood(Column? column, Func<string, bool> isUnderstood, string remedy)
    {
        var counts = column?.Filled.CountBy(cell => cell) ?? [];
        var unknown = counts.Where(value => !isUnderstood(value.Key)).OrderByDescending(value => value.Value).ToList();
        if (unknown.Count > 0)
        {
            var shown = unknown.Take(ValuesShown).Select(value => $"{Cell.Quote(value.Key)} ({value.Value:N0})");
            var more = unknown.Count > ValuesShown ? $" and {unknown.Count - ValuesShown:N0} more" : "";
            yield return $"{Cell.Quote(column!.Heading)} has values that are not understood: {string.Join(", ", shown)}{more}. "
                + $"{remedy}";
        }
    }

    /// <summary>Says which of a flag's values the column does not have.</summary>
    public static IEnumerable<string> NotFound(Column? column, Role role, NamedValues named, string flag)
    {
        var absent = string.Join(", ", named.AbsentFrom(column?.Filled ?? []).Select(Cell.Quote));
        if (absent.Length > 0)
        {
            yield return column is null
                ? $"{flag} has no effect, as no column is known to hold the {role.Name()}. Give --map \"{role.Name()}=COLUMN\"."
                : $"{flag} names {absent}, which no row has in {Cell.Quote(column.Heading)}.";
        }
    }
}
