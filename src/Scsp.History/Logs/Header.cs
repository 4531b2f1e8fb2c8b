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
        var allowed = grids.FindAll(grid =>
            options.Sheet is null || options.Sheet.Equals(grid.Sheet?.Trim(), StringComparison.OrdinalIgnoreCase)
        );
        if (allowed.Count == 0)
        {
            throw new ScspException(
                grids[0].Sheet is null
                    ? "it is not a workbook, so leave out --sheet."
                    : $"there is no sheet {Cell.Quote(options.Sheet!)}. It has {Listed(grids.Select(grid => grid.Sheet!))}."
            );
        }

        var headers = allowed.Select(grid => Best(Candidates(grid, options.Map), options.Map)).OfType<Header>().ToList();
        var best = Best(headers, options.Map) ?? throw new ScspException("it has no rows that can be read as a table.");
        if (options.Map.Missing(best.Columns).ToList() is [var (role, heading), ..])
        {
            throw new ScspException(
                $"there is no column {Cell.Quote(heading)}, which --map gives for {role.Name()}. {best.Describe()}"
            );
        }

        if (!ColumnMap.GivesDurations(best.Columns))
        {
            throw new ScspException(
                $"no column is known to hold each case's duration, nor its start and end. {best.Describe()} "
                    + "Name them, as in --map \"actual=COLUMN,procedure=COLUMN\" or --map \"start=COLUMN,end=COLUMN\"."
            );
        }

        if (
            headers.FindAll(other => other != best && other.Grid.Sheet is not null && ColumnMap.GivesDurations(other.Columns))
            is [_, ..] others
        )
        {
            notes.Add(
                $"Only the sheet {Cell.Quote(best.Grid.Sheet!)} is read. For {Listed(others.Select(other => other.Grid.Sheet!))}, give --sheet."
            );
        }

        return best;
    }

    private static List<Header> Candidates(Grid grid, ColumnMap map)
    {
        List<Header> candidates = [];
        try
        {
            foreach (var row in grid.Rows.Take(RowsSearched).Where(row => row.Width is > 0 and <= MaxColumns))
            {
                // A row with a bare number in it is data, which need not be searched at length.
                var isData =
                    candidates.Exists(known => ColumnMap.GivesDurations(known.Columns))
                    && row.Cells.Any(cell => Column.Number(cell) is not null);
                candidates.Add(new Header(grid, row, isData ? [] : map.Find(row.Cells)));
            }
        }
        catch (ScspException) when (grid.Sheet is null)
        {
            // Under the wrong separator, any quotation mark may seem unclosed. Under the right one, it is met again.
        }

        return candidates;
    }

    private static Header? Best(List<Header> headers, ColumnMap map) =>
        headers.MaxBy(header =>
            (
                -map.Missing(header.Columns).Count(),
                ColumnMap.GivesDurations(header.Columns),
                header.Columns.Count,
                header.Columns.Count == 0 ? header.Row.Width : 0
            )
        );

    private static string Listed(IEnumerable<string> names) =>
        string.Join(", ", names.Where(name => name.Trim().Length > 0).Take(60).Select(Cell.Quote));

    // With no header, the row is a patient's, and is not shown.
    private string Describe() =>
        Columns.Count == 0 && Row.Cells.Any(cell => Column.Number(cell.Trim()) is not null)
            ? "No row looks like a header."
            : $"Line {Row.Line} has {Listed(Row.Cells)}.";
}
