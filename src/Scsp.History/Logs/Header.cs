using Scsp.Core;
using Scsp.History.Columns;
using Scsp.History.Tables;

namespace Scsp.History.Logs;

/// <summary>
/// The row that names the columns. Titles may stand above it, and finding it also settles the separator or the sheet.
/// </summary>
internal sealed record Header(Grid Grid, Row Row, Dictionary<Role, int> Columns)
{
    private const int RowsSearched = 50;
    private const int MaxColumns = 2000;

    /// <exception cref="ScspException">No row names the columns that are needed.</exception>
    public static Header Find(List<Grid> grids, LogOptions options, List<string> notes)
    {
        var tops = ChosenSheets(grids, options.Sheet).ConvertAll(grid => (Grid: grid, Rows: TopRows(grid)));
        if (tops.TrueForAll(top => top.Rows.Count == 0))
        {
            throw new ScspException("it has no rows that can be read as a table.");
        }

        var headers = tops.Select(top => Best(Candidates(top.Grid, top.Rows, options.Map), options.Map))
            .OfType<Header>()
            .ToList();
        var best = Best(headers, options.Map);
        if (options.Map.Missing(best?.Columns ?? []).ToList() is [var (role, heading), ..])
        {
            throw new ScspException(
                $"there is no column {Cell.Quote(heading)}, which --map gives for {role.Name()}. {Headings()}"
            );
        }

        if (best is null || !ColumnMap.GivesDurations(best.Columns))
        {
            throw new ScspException(
                $"no column is known to hold each case's duration, nor its start and end. {Headings()} "
                    + "Name them, as in --map \"actual=COLUMN,procedure=COLUMN\" or --map \"start=COLUMN,end=COLUMN\"."
            );
        }

        var otherSheets = headers
            .Where(other => other != best && ColumnMap.GivesDurations(other.Columns))
            .Select(other => other.Grid.Sheet)
            .OfType<string>()
            .ToList();
        if (otherSheets.Count > 0)
        {
            notes.Add($"Only the sheet {Cell.Quote(best.Grid.Sheet!)} is read. For {Listed(otherSheets)}, give --sheet.");
        }

        return best;

        string Headings() => DescribeHeadings(tops.ConvertAll(top => top.Rows));
    }

    private static List<Grid> ChosenSheets(List<Grid> grids, string? sheet)
    {
        var chosen = grids.FindAll(grid => sheet is null || sheet.Equals(grid.Sheet?.Trim(), StringComparison.OrdinalIgnoreCase));
        if (chosen.Count > 0)
        {
            return chosen;
        }

        throw new ScspException(
            grids[0].Sheet is null
                ? "it is not a workbook, so leave out --sheet."
                : $"there is no sheet {Cell.Quote(sheet!)}. It has {Listed(grids.Select(grid => grid.Sheet!))}."
        );
    }

    private static List<Row> TopRows(Grid grid)
    {
        List<Row> rows = [];
        try
        {
            foreach (var row in grid.Rows.Take(RowsSearched).Where(row => row.Width is > 0 and <= MaxColumns))
            {
                rows.Add(row);
            }
        }
        catch (ScspException) when (grid.Sheet is null)
        {
            // Under the wrong separator, any quotation mark may seem unclosed. Under the right one, it is met again.
        }

        return rows;
    }

    // A patient's row may hold a word such as "Emergency" or "M". A header may hold a year, but has more headings than numbers.
    private static IEnumerable<Header> Candidates(Grid grid, List<Row> rows, ColumnMap map)
    {
        var hasDurations = false;
        foreach (var row in rows)
        {
            var values = row.Cells.Count(IsValue);
            var columns = values > 0 && hasDurations ? [] : map.Find(row.Cells);
            if (values == 0 || columns.Count > values + 1)
            {
                hasDurations |= ColumnMap.GivesDurations(columns);
                yield return new Header(grid, row, columns);
            }
        }
    }

    private static Header? Best(IEnumerable<Header> headers, ColumnMap map) =>
        headers.MaxBy(header =>
            (-map.Missing(header.Columns).Count(), ColumnMap.GivesDurations(header.Columns), header.Columns.Count)
        );

    /// <summary>Whether a cell is a number, a length, a date or a time.</summary>
    private static bool IsValue(string cell)
    {
        var text = Cell.Clean(cell);
        return text.Any(char.IsAsciiDigit)
            && (LengthColumn.Minutes(text) is not null || WrittenTime.Parse(text, isDate: false) is not null);
    }

    // Only a row above the first of data is shown, since any other is a patient's.
    private static string DescribeHeadings(List<List<Row>> grids)
    {
        var rows = grids.MaxBy(grid => grid.Sum(row => row.Width - 1)) ?? [];
        var usualWidth = rows.CountBy(row => row.Width).OrderByDescending(width => (width.Value, width.Key)).FirstOrDefault().Key;
        var first = rows.Find(row => row.Width >= usualWidth);
        return first is null || first.Cells.Any(IsValue)
            ? "No row looks like a header."
            : $"Line {first.Line} has {Listed(first.Cells)}.";
    }

    private static string Listed(IEnumerable<string> names) =>
        string.Join(", ", names.Where(name => name.Trim().Length > 0).Take(60).Select(Cell.Quote));
}
