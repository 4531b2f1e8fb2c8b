namespace Scsp.History.Tables;

/// <summary>One row of a file, with its cells as text.</summary>
/// <param name="Line">Where it begins, from 1.</param>
internal sealed record Row(int Line, string[] Cells)
{
    /// <summary>It has nothing but rules, such as the dashes under a query tool's header.</summary>
    public bool IsEmpty =>
        Array.TrueForAll(Cells, cell => cell.All(letter => char.IsWhiteSpace(letter) || letter is '-' or '=' or '`' or '\u001a'));

    /// <summary>Its cells, less any empty ones at the end.</summary>
    public int Width => Array.FindLastIndex(Cells, cell => !string.IsNullOrWhiteSpace(cell)) + 1;
}

/// <summary>One way to see a file as rows: a sheet of a workbook, or a text file split at one separator.</summary>
/// <param name="Sheet">Null for a text file.</param>
/// <param name="Rows">Read from the start each time.</param>
internal sealed record Grid(string? Sheet, IEnumerable<Row> Rows);
