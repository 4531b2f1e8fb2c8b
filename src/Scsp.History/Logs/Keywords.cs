using System.Text.RegularExpressions;
using Scsp.Core.Durations;

namespace Scsp.History.Logs;

/// <summary>The words in which logs give urgency and cancellation. Under a heading that is such a word, "yes" stands for it.</summary>
internal static partial class Keywords
{
    public static Wording Urgency(string cell, string heading)
    {
        var isUrgent = IsUrgent(cell) ?? (IsUrgent(heading) is { } asked && Answer(cell) is { } answer ? asked == answer : null);
        return isUrgent is null ? Wording.OfNames(cell)
            : isUrgent.Value ? CaseTraits.NonElective
            : CaseTraits.Elective;
    }

    /// <summary>Under "Cancellation reason", any reason means that it was cancelled.</summary>
    public static bool IsCancelled(string cell, string heading) =>
        cell.Length > 0
        && (
            Cancelled().IsMatch(heading)
                ? Answer(cell) ?? !WentAhead().IsMatch(cell)
                : Cancelled().IsMatch(cell) && !WentAhead().IsMatch(cell)
        );

    private static bool? IsUrgent(string text) =>
        NotUrgent().IsMatch(text) ? false
        : Urgent().IsMatch(text) ? true
        : Elective().IsMatch(text) ? false
        : null;

    private static bool? Answer(string cell) =>
        Tables.Cell.Label(cell).TrimEnd('.').ToUpperInvariant() switch
        {
            "Y" or "YES" or "TRUE" or "T" or "1" or "X" => true,
            "N" or "NO" or "FALSE" or "F" or "0" => false,
            _ => null,
        };

    [GeneratedRegex(@"(non|not|semi)[ _-]?(urgent|emerg)|^(?!.*(non|emerg)).*elective", RegexOptions.IgnoreCase)]
    private static partial Regex NotUrgent();

    [GeneratedRegex(
        @"non[ _-]?elective|emerg|urgent|immediate|unplanned|unscheduled|acute|trauma|\b(stat|asap)\b",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Urgent();

    [GeneratedRegex("routine|scheduled|planned", RegexOptions.IgnoreCase)]
    private static partial Regex Elective();

    [GeneratedRegex(@"cancel|postponed|no[ _-]?show|did not attend|\bdna\b", RegexOptions.IgnoreCase)]
    private static partial Regex Cancelled();

    [GeneratedRegex("^(not|non)[ _-]?cancel|^(completed?|done|performed)$", RegexOptions.IgnoreCase)]
    private static partial Regex WentAhead();
}
