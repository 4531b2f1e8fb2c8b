namespace Scsp.Simulation.Reports;

/// <summary>The axes, grid and titles that the report's plots share.</summary>
internal sealed class Plot(string xTitle, IReadOnlyCollection<double> xs, string yTitle, IReadOnlyCollection<double> ys)
{
    public const int Left = 64;
    public const int Right = 880;
    public const int Top = 16;
    public const int Bottom = 380;

    private const int Colours = 8;

    public Axis X { get; } = new(xTitle, xs, Left, Right);

    public Axis Y { get; } = new(yTitle, ys, Bottom, Top);

    /// <summary>The style sheet's class for a policy's colour.</summary>
    public static string ColourOf(int policy) => $"c{policy % Colours}";

    public Markup Around(string description, IEnumerable<Markup> marks) =>
        Markup.Of(
            $"""
            <svg class="plot" viewBox="0 0 1000 430" role="img" aria-label="{description}">
            {X.Ticks.Select(Column)}
            {Y.Ticks.Select(Row)}
            <text class="middle" x="{(Left + Right) / 2}" y="{Bottom + 44}">{X.Title}</text>
            <text class="middle" transform="translate(14 {(Top + Bottom) / 2}) rotate(-90)">{Y.Title}</text>
            {marks}
            </svg>
            """
        );

    private Markup Column(double x) =>
        Markup.Of(
            $"""<path class="grid" d="M{X[x]} {Top}V{Bottom}"/><text class="middle" x="{X[x]}" y="{Bottom + 20}">{x}</text>"""
        );

    private Markup Row(double y) =>
        Markup.Of(
            $"""<path class="grid" d="M{Left} {Y[y]}H{Right}"/><text class="end" x="{Left - 8}" y="{Y[y] + 4}">{y}</text>"""
        );
}
