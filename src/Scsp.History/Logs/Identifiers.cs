using Scsp.History.Columns;
using Scsp.History.Tables;

namespace Scsp.History.Logs;

/// <summary>
/// Keeps case ids out of what is learned and stored. A heading such as "Procedure ID" may hold either a code or an id, and
/// only the values tell: a code comes again in other cases.
/// </summary>
internal static class Identifiers
{
    /// <summary>In fewer rows, real codes may well all differ.</summary>
    private const int RowsToJudgeByValues = 30;
    private const int RowsSampled = 20_000;
    private const double ShareUsedOnce = 0.95;

    private static readonly Role[] Stored = [Role.Code, Role.Procedure, Role.Surgeon, Role.Specialty, Role.Urgency];
    private static readonly Role[] SameWithinCase = [Role.Date, Role.Start, Role.End, Role.Theatre, Role.Actual];

    /// <summary>Takes its role from each column that holds ids, and says so.</summary>
    public static void SetAside(LogTable table)
    {
        foreach (var role in Stored.Where(role => HoldsIds(table, role)))
        {
            table.Columns.Remove(role, out var column);
            table.Columns.TryAdd(Role.Id, column!);
            table.Notes.Add(
                $"{Cell.Quote(column!.Heading)} has another value for each case, so it is taken for an id and not for the "
                    + $"{role.Name()}. No id is stored."
            );
        }
    }

    private static bool HoldsIds(LogTable table, Role role)
    {
        if (!table.Columns.TryGetValue(role, out var column))
        {
            return false;
        }

        var rows = Enumerable.Range(0, table.Lines.Count).Where(row => column[row].Length > 0).Take(RowsSampled).ToList();
        var looksLikeIds = rows.Count(row => LooksLikeId(column[row])) * 2 > rows.Count;
        var isNamedAsId = UsualNames.WordsOf(column.Heading) is [.., var last] && IsWordForId(last);
        var mayBeIds = isNamedAsId && role is (Role.Code or Role.Procedure);
        if (!looksLikeIds || (rows.Count < RowsToJudgeByValues && !mayBeIds))
        {
            return false;
        }

        var facts = SameWithinCase.Select(table.Columns.GetValueOrDefault).OfType<Column>().ToList();
        string CaseOf(int row) => string.Join('\n', facts.Select(fact => fact[row]));
        var inOneCase = rows.GroupBy(row => column[row], CaseOf).Where(cases => cases.Distinct().Count() == 1).ToList();
        var isVaried = inOneCase.Count * 5 > rows.Count;
        return isVaried && inOneCase.Sum(same => same.Count()) >= ShareUsedOnce * rows.Count;
    }

    private static bool LooksLikeId(string cell) => cell.Any(char.IsDigit) && !cell.AsSpan().ContainsAny(" ,;+|");

    private static bool IsWordForId(string word) =>
        word is "no" or "nr" or "number" or "key" or "ref" || word.EndsWith("id", StringComparison.Ordinal);
}
