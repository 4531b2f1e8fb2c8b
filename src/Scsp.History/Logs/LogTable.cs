using System.Text.RegularExpressions;
using Scsp.Core;
using Scsp.History.Columns;
using Scsp.History.Tables;

namespace Scsp.History.Logs;

/// <summary>The rows of a log that may be cases, and of them only the columns that have a role.</summary>
internal sealed partial class LogTable
{
    public const int MaxRows = 1_000_000;

    private string[] _headings = [];

    public Dictionary<Role, Column> Columns { get; private set; } = [];

    /// <summary>Each row's line in the file.</summary>
    public List<int> Lines { get; } = [];

    public List<Remark> Skipped { get; } = [];

    public List<string> Notes { get; } = [];

    /// <exception cref="ScspException">The file cannot be read as a table with durations, or is past a limit.</exception>
    public static LogTable Read(string path, LogOptions options)
    {
        var file = new TableFile(path, options.Encoding);
        var table = new LogTable();
        var header = Header.Find(file.Grids(), options, table.Notes);
        table._headings = Array.ConvertAll(header.Row.Cells, cell => Cell.Clean(cell).ReplaceLineEndings(" "));
        table.Columns = header
            .Columns.OrderBy(found => found.Value)
            .ToDictionary(found => found.Key, found => new Column(table._headings[found.Value]));
        foreach (var row in header.Grid.Rows.Where(row => row.Line > header.Row.Line && !row.IsEmpty))
        {
            table.Take(row, header);
        }

        if (file.WasGuessed)
        {
            table.Notes.Add("Text that is not UTF-8 is read as Windows-1252. If it is in another code page, give --encoding.");
        }

        return table;
    }

    /// <summary>The headings that have no role. Of two that are the same, the second is one.</summary>
    public List<string> UnusedHeadings()
    {
        var unused = _headings.Where(heading => heading.Length > 0).ToList();
        foreach (var column in Columns.Values)
        {
            unused.Remove(column.Heading);
        }

        return unused;
    }

    private static string? FaultOf(Row row, Header header)
    {
        if (header.Columns.Values.All(column => row.Cells.ElementAtOrDefault(column) == header.Row.Cells[column]))
        {
            return "repeats the header";
        }

        var firstWord = Array.Find(row.Cells, cell => cell.Length > 0 && char.IsLetter(cell[0])) ?? "";
        if (Total().IsMatch(firstWord))
        {
            return "is a total";
        }

        var isTooWide = row.Cells.Length > header.Row.Cells.Length && row.Width > header.Row.Width;
        return isTooWide ? "has more cells than the header, so a separator may be unquoted" : null;
    }

    private void Take(Row row, Header header)
    {
        if (Lines.Count + Skipped.Count == MaxRows)
        {
            throw new ScspException($"it has more than {MaxRows:N0} rows. Export fewer years.");
        }

        if (header.Grid.Sheet is null && row.Cells.Any(cell => HoldsRows(cell, header.Row.Width)))
        {
            throw new ScspException(
                $"line {row.Line} has a quotation mark that is not closed, so the rows after it would be lost. "
                    + "Close or remove it."
            );
        }

        if (FaultOf(row, header) is { } fault)
        {
            Skipped.Add(new Remark(row.Line, fault));
        }
        else if (Lines.Count > 0 || !TakeUnits(row, header))
        {
            Lines.Add(row.Line);
            foreach (var (role, column) in header.Columns)
            {
                Columns[role].Add(column < row.Cells.Length ? Cell.Clean(row.Cells[column]) : "");
            }
        }
    }

    // Free text has line breaks too, but not a row's worth of separators after one.
    private static bool HoldsRows(string cell, int width) =>
        cell.AsSpan().ContainsAny('\n', '\r')
        && cell.Split('\n', '\r')
            .Skip(1)
            .Any(line =>
                ",;\t|".Any(separator => line.AsSpan().Count(separator) >= Math.Max(2, width - 1)) && line.Any(char.IsDigit)
            );

    /// <summary>Whether a row only gives the units of the columns above it.</summary>
    private bool TakeUnits(Row row, Header header)
    {
        var units = header
            .Columns.Where(found => found.Key is Role.Actual or Role.Booked && found.Value < row.Cells.Length)
            .Select(found => (Role: found.Key, Unit: Units.Named(row.Cells[found.Value].Trim(' ', '(', ')', '[', ']', '.'))))
            .Where(found => found.Unit is not null)
            .ToList();
        units.ForEach(found => Columns[found.Role].Unit = found.Unit);
        return units.Count > 0;
    }

    [GeneratedRegex(@"^((grand|sub) ?)?(totals?|sum|summe|average|mean)\s*:?\s*$", RegexOptions.IgnoreCase)]
    private static partial Regex Total();
}
