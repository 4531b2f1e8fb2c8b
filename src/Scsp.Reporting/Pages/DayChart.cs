using Scsp.Reporting.Measures;

namespace Scsp.Reporting.Pages;

/// <summary>A stretch of one theatre's day.</summary>
/// <param name="Class">
/// Its colour in the stylesheet. <see cref="DayChart.Session"/> and <see cref="DayChart.Booked"/> have shapes too.
/// </param>
/// <param name="Label">Shown inside it as far as it fits, and whole under the pointer.</param>
internal sealed record DayBar(string Theatre, DateTime Start, DateTime End, string Class, string Label = "");

/// <summary>A day's cases on a time line, with a row for each theatre.</summary>
internal static class DayChart
{
    public const string Session = "session";
    public const string Booked = "booked";

    private const double Left = 130;
    private const double Width = 950;
    private const int Top = 22;
    private const int RowHeight = 32;
    private const double LetterWidth = 6.3;

    /// <param name="frame">Bars whose theatres and hours are given room, so that several charts line up.</param>
    public static Html Draw(string title, IReadOnlyList<DayBar> bars, IReadOnlyList<DayBar> frame)
    {
        if (frame.Count == 0)
        {
            return Html.None;
        }

        var earliest = frame.Min(bar => bar.Start);
        var first = earliest.Date.AddHours(earliest.Hour);
        var hours = Math.Max(4, (int)Math.Ceiling((frame.Max(bar => bar.End) - first).TotalHours));
        var theatres = frame.Select(bar => bar.Theatre).Distinct().OrderBy(NameOrder.Key, StringComparer.Ordinal).ToList();
        var height = Top + (theatres.Count * RowHeight);
        var hourEvery = 1 + (hours / 20);
        var ticks = Enumerable.Range(0, (hours / hourEvery) + 1).Select(tick => Tick(first.AddHours(tick * hourEvery)));
        var sessions = Strips(Session, down: 0, depth: 29, gap: 0);
        var booked = Strips(Booked, down: 24, depth: 3, gap: 1);
        var cases = bars.Where(bar => bar.Class is not (Session or Booked));
        return $"""
            <div class="scrolls"><svg class="timeline" viewBox="0 0 1100 {height}" role="img" aria-label="{title}">
            {sessions}{ticks}{theatres.Select(Name)}{booked}{cases.Select(Bar)}</svg></div>
            """;

        double X(DateTime time) => Left + (Width * (time - first).TotalHours / hours);

        Html Tick(DateTime time) =>
            $"""<path class="rule" d="M{X(time)} 18V{height}"/><text class="middle" x="{X(time)}" y="12">{time:HH:mm}</text>""";

        Html Name(string theatre, int row) =>
            $"""<text class="name end" x="{Left - 10}" y="{Top + (row * RowHeight) + 18}">{Fit(theatre, Left - 24)}</text>""";

        double WidthOf(DayBar bar) => Math.Max(1, X(bar.End) - X(bar.Start));

        int Y(DayBar bar) => Top + (theatres.IndexOf(bar.Theatre) * RowHeight);

        Html Bar(DayBar bar) => Case(bar, X(bar.Start), Y(bar), WidthOf(bar));

        // One path for all, since a browser's time goes by the number of elements.
        Html Strips(string kind, int down, int depth, int gap)
        {
            var outlines = bars.Where(bar => bar.Class == kind)
                .Select(bar => Html.Of($"M{X(bar.Start)} {Y(bar) + down}h{WidthOf(bar) - gap}v{depth}H{X(bar.Start)}z"))
                .ToList();
            return outlines.Count == 0 ? Html.None : Html.Of($"""<path class="{kind}" d="{outlines}"/>""");
        }
    }

    private static Html Case(DayBar bar, double x, int y, double width)
    {
        var fitted = Fit(bar.Label, width - 8);
        Html label = $"""<text class="inside" x="{x + 4}" y="{y + 16}">{fitted}</text>""";
        Html tip = $"<title>{bar.Start:HH:mm} to {bar.End:HH:mm} {bar.Label}</title>";
        Html box = $"""<path class="{bar.Class}" d="M{x} {y + 2}h{width}v20H{x}z">{tip}</path>""";
        return fitted.Length > 0 ? Html.Of($"{box}{label}") : box;
    }

    private static string Fit(string text, double width)
    {
        var letters = (int)(width / LetterWidth);
        if (text.Length <= letters)
        {
            return text;
        }

        return letters < 6 ? "" : text[..(letters - 1)].TrimEnd() + "…";
    }
}
