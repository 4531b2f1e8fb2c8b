using System.Text.RegularExpressions;
using Scsp.Core.Durations;
using Scsp.History.Columns;
using Scsp.History.Tables;

namespace Scsp.History.Logs;

/// <summary>What a row's urgency means.</summary>
/// <param name="Key">What the estimator knows it by.</param>
/// <param name="Name">What a report calls it.</param>
/// <param name="Within">The minutes that a non-elective may wait, if the value or the user says.</param>
internal sealed record LoggedUrgency(Wording Key, string Name, int? Within);

/// <summary>Reads the words in which logs give urgency. Under a heading that is such a word, "yes" stands for it.</summary>
internal sealed partial class UrgencyReader(Column? column, LogOptions options)
{
    private readonly bool? _meaningOfYes = IsNonElectiveWord(column?.Heading ?? "");

    public IEnumerable<string> Notes() =>
        [
            .. ValueNotes.NotUnderstood(
                column,
                cell => IsNonElective(cell) is not null,
                "Those cases count as elective. Name the values with --non-elective or --elective."
            ),
            .. ValueNotes.NotFound(column, Role.Urgency, options.NonElective, "--non-elective"),
            .. ValueNotes.NotFound(column, Role.Urgency, options.Elective, "--elective"),
        ];

    public LoggedUrgency Read(string cell)
    {
        var isBareAnswer = _meaningOfYes is not null && ValueNotes.AsAnswer(cell) is not null;
        var name = isBareAnswer ? "Non-elective" : Cell.Label(cell);
        return IsNonElective(cell) switch
        {
            true => new(CaseTraits.NonElective, name, options.NonElective.MinutesOf(cell) ?? StatedLimit(cell)),
            false => new(CaseTraits.Elective, "", null),
            null => new(Wording.OfNames(cell), "", null),
        };
    }

    private static bool? IsNonElectiveWord(string text) =>
        text switch
        {
            _ when NotUrgent().IsMatch(text) => false,
            _ when Urgent().IsMatch(text) => true,
            _ when Elective().IsMatch(text) => false,
            _ => null,
        };

    // "Urgent (within 6 hours)", "Acuut < 30 minuten".
    private static int? StatedLimit(string cell)
    {
        var limit = Limit().Match(cell).Groups;
        double? unit = limit["unit"].Value.ToUpperInvariant() switch
        {
            "MIN" => Units.Minute,
            "H" => Units.Hour,
            "D" => Units.Day,
            _ => null,
        };
        return (int?)(Column.Number(limit["number"].Value) * unit);
    }

    private bool? IsNonElective(string cell)
    {
        if (options.NonElective.Contains(cell) || options.Elective.Contains(cell))
        {
            return options.NonElective.Contains(cell);
        }

        var answer = _meaningOfYes is null ? null : ValueNotes.AsAnswer(cell);
        return answer is null ? IsNonElectiveWord(cell) : answer == _meaningOfYes;
    }

    [GeneratedRegex(@"(non|not|semi)[ _-]?(urgent|emerg)|^(?!.*(non|not|emerg)).*elective", RegexOptions.IgnoreCase)]
    private static partial Regex NotUrgent();

    [GeneratedRegex(
        @"no[nt][ _-]?(elective|scheduled|planned)"
            + @"|emerg|urgent|immediate|unplanned|unscheduled|acute|trauma|\b(stat|asap|emop)\b",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Urgent();

    [GeneratedRegex(@"\b(routine|scheduled|planned)", RegexOptions.IgnoreCase)]
    private static partial Regex Elective();

    [GeneratedRegex(@"(<=?|≤|within) ?(?<number>[0-9]{1,4}([.,][0-9])?) ?(?<unit>min|h|d)", RegexOptions.IgnoreCase)]
    private static partial Regex Limit();
}
