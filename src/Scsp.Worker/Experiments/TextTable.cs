namespace Scsp.Worker.Experiments;

/// <summary>Plain columns that read the same at a terminal and in a file: the first to the left, the rest to the right.</summary>
internal static class TextTable
{
    public static string Of(IReadOnlyList<IReadOnlyList<string>> rows)
    {
        var widths = Enumerable.Range(0, rows[0].Count).Select(column => rows.Max(row => row[column].Length)).ToList();
        string Fit(string cell, int column) => column == 0 ? cell.PadRight(widths[0]) : cell.PadLeft(widths[column]);
        return string.Join('\n', rows.Select(row => string.Join("  ", row.Select(Fit)).TrimEnd()));
    }
}
