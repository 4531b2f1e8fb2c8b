using System.Globalization;
using System.Text.RegularExpressions;

namespace Scsp.History.Columns;

/// <summary>
/// One column's cleaned cells, row by row. It is kept whole because a cell's form may be clear only from the others.
/// </summary>
internal sealed partial class Column(string heading)
{
    /// <summary>
    /// Names repeat, and are kept and read once. Times and free text mostly do not, so past this many it is not tried.
    /// </summary>
    private const int MostShared = 10_000;

    private readonly HashSet<string> _shared = [];
    private readonly List<string> _cells = [];

    public string Heading => heading;

    /// <summary>As its heading, or a row of units below that, states it.</summary>
    public double? Unit { get; set; } = Units.In(heading);

    /// <summary>Every cell that is not blank.</summary>
    public IEnumerable<string> Filled => _cells.Where(cell => cell.Length > 0);

    public string this[int row] => _cells[row];

    /// <summary>A number with a decimal point or comma, and no thousands mark.</summary>
    public static double? Number(string text) =>
        Decimal().IsMatch(text) ? double.Parse(text.Replace(',', '.'), NumberStyles.Float, CultureInfo.InvariantCulture) : null;

    public void Add(string cell)
    {
        if (!_shared.TryGetValue(cell, out var same) && _shared.Count < MostShared)
        {
            _shared.Add(cell);
        }

        _cells.Add(same ?? cell);
    }

    /// <summary>Gives each row's value.</summary>
    public Func<int, T> Read<T>(Func<string, T> read)
    {
        var values = _shared.ToDictionary(value => value, read);
        return row => values.TryGetValue(_cells[row], out var value) ? value : read(_cells[row]);
    }

    [GeneratedRegex(@"^[+-]?([0-9]+([.,][0-9]*)?|[.,][0-9]+)([eE][+-]?[0-9]{1,3})?$")]
    private static partial Regex Decimal();
}
