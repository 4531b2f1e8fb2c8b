namespace Scsp.Reporting.Pages;

/// <param name="Label">What stands under it, where there is room.</param>
/// <param name="Value">Null leaves a gap.</param>
/// <param name="Class">Its colour, in the stylesheet.</param>
internal sealed record ChartColumn(string Label, double? Value, string Class = "elective");

/// <summary>A small chart of columns from zero, which may go either way.</summary>
internal static class ColumnChart
{
    private const double Left = 46;
    private const double Width = 300;
    private const double Top = 10;
    private const double Height = 130;
    private const int MostLabels = 6;
    private const int WidestColumn = 44;

    /// <param name="unit">Put after each number, as in "%" or " h".</param>
    /// <param name="reach">Values that the axis takes in besides the columns', so that charts can share a scale.</param>
    public static Html Draw(string title, IReadOnlyList<ChartColumn> columns, string unit, params IEnumerable<double> reach)
    {
        if (columns.All(column => column.Value is null))
        {
            return Html.None;
        }

        List<double> values = [0, .. reach, .. columns.Select(column => column.Value ?? 0)];
        var step = RoundStep(Math.Max(1, values.Max() - values.Min()) / 4);
        var lowest = (int)Math.Floor(values.Min() / step);
        var highest = Math.Max(lowest + 1, (int)Math.Ceiling(values.Max() / step));
        var slot = Width / columns.Count;
        var labelEvery = (int)Math.Ceiling(columns.Count / (double)MostLabels);
        var ticks = Enumerable.Range(lowest, highest - lowest + 1).Select(tick => Tick(tick * step));
        return $"""
            <figure><figcaption>{title}</figcaption>
            <svg viewBox="0 0 360 166" role="img" aria-label="{title}">{ticks}{columns.Select(Column)}</svg></figure>
            """;

        double Y(double value) => Top + (Height * (highest - (value / step)) / (highest - lowest));

        Html Tick(double value) =>
            $"""
            <path class="rule" d="M{Left} {Y(value)}h{Width}"/>
            <text class="end" x="{Left - 6}" y="{Y(value) + 4}">{value:#,0.##}{unit}</text>
            """;

        Html Column(ChartColumn column, int index)
        {
            var middle = Left + ((index + 0.5) * slot);
            var width = Math.Min(WidestColumn, 0.8 * slot);
            Html label = $"""<text class="middle" x="{middle}" y="158">{column.Label}</text>""";
            label = index % labelEvery == 0 ? label : Html.None;
            if (column.Value is not { } value)
            {
                return label;
            }

            return $"""
                <rect class="{column.Class}" x="{middle - (width / 2)}" y="{Y(Math.Max(0, value))}" width="{width:0.##}"
                height="{Math.Abs(Y(value) - Y(0))}"><title>{column.Label}: {value}{unit}</title></rect>{label}
                """;
        }
    }

    private static double RoundStep(double least)
    {
        var power = Math.Pow(10, Math.Floor(Math.Log10(least)));
        return power * Array.Find([1, 2, 2.5, 5, 10], multiple => multiple * power >= least);
    }
}
