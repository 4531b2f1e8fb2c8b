using System.Globalization;
using System.Text.RegularExpressions;

namespace Scsp.History.Columns;

/// <summary>One column's cleaned cells, row by row. It is kept whole because a cell's form may be clear only from the others.</summary>
internal sealed partial class Column(string heading)
{
    private readonly Dictionary<string, string> _distinct = [];
    private readonly List<string> _cells = [];

    public string Heading => heading;

    /// <summary>As its heading, or a row of units below that, states it.</summary>
    public double? Unit { get; set; } = Units.In(heading);

    /// <summary>Each different value but the blank.</summary>
    public IEnumerable<string> Values => _distinct.Keys.Where(value => value.Length > 0);

    /// <summary>Every cell that is not blank.</summary>
    public IEnumerable<string> Filled => _cells.Where(cell => cell.Length > 0);

    public string this[int row] => _cells[row];

    /// <summary>A number with a decimal point or comma, and no thousands mark.</summary>
    public static double? Number(string text) =>
        Decimal().IsMatch(text) ? double.Parse(text.Replace(',', '.'), NumberStyles.Float, CultureInfo.InvariantCulture) : null;

    public void Add(string cell) => _cells.Add(_distinct.TryAdd(cell, cell) ? cell : _distinct[cell]);

    /// <summary>Reads each different value once, and gives the result by row.</summary>
    public Func<int, T> Read<T>(Func<string, T> read)
    {
        var values = _distinct.Keys.ToDictionary(value => value, read);
        return row => values[_cells[row]];
    }

    [GeneratedRegex(@"^[+-]?([0-9]+([.,][0-9]*)?|[.,][0-9]+)([eE][+-]?[0-9]{1,3})?$")]
    private static partial Regex Decimal();
}
