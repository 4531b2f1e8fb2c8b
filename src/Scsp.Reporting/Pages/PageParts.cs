using Scsp.Reporting.Formats;

namespace Scsp.Reporting.Pages;

/// <summary>What stands around a page's figures.</summary>
/// <param name="Source">Where they come from, such as the log's name.</param>
internal sealed record PageFrame(string Source)
{
    /// <summary>What was assumed, for the foot of the page.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];

    /// <summary>Where <see cref="PageParts.Stylesheet"/> is served. If this is null, the page holds it.</summary>
    public string? StylesheetUrl { get; init; }

    /// <summary>Shown under the title: a caveat, a host's own links, or its form for the filter.</summary>
    public Html Controls { get; init; } = Html.None;
}

/// <summary>
/// What the pages are built from. They use no script and no style attribute, so any content security policy suits.
/// </summary>
internal static class PageParts
{
    /// <summary>A longer table starts folded.</summary>
    private const int MostRowsUnfolded = 30;

    public static string Stylesheet { get; } = ReadStylesheet();

    public static string Document(string title, string subtitle, PageFrame frame, Html body)
    {
        Html page = $"""
            <!doctype html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <title>{title}: {frame.Source}</title>
            {Style(frame.StylesheetUrl)}
            </head>
            <body>
            <header><p class="source">{frame.Source}</p><h1>{title}</h1><p>{subtitle}</p>{frame.Controls}</header>
            <main>
            {body}
            </main>
            </body>
            </html>

            """;
        return page.ToString();
    }

    public static Html Section(string title, Html body) => $"<section><h2>{title}</h2>{body}</section>\n";

    public static Html Tiles(IEnumerable<Headline> headlines) => $"""<dl class="tiles">{headlines.Select(Tile)}</dl>""";

    public static Html Bullets(IEnumerable<string> lines) => $"<ul>{lines.Select(line => Html.Of($"<li>{line}</li>"))}</ul>";

    /// <summary>A table as a section of its own; nothing if it has no rows.</summary>
    public static Html Table(ReportTable table)
    {
        var headings = table.Headings.Select(heading => Html.Of($"""<th scope="col">{heading}</th>"""));
        Html grid = $"""
            <div class="scrolls" tabindex="0"><table>
            <thead><tr>{headings}</tr></thead><tbody>{table.Rows.Select(Row)}</tbody>
            </table></div>
            """;
        return table.Rows.Count switch
        {
            0 => Html.None,
            <= MostRowsUnfolded => Section(table.Title, grid),
            var rows => Section(table.Title, $"<details><summary>Show all {rows:N0} rows</summary>{grid}</details>"),
        };
    }

    /// <summary>A key to a chart's colours, by their classes in the stylesheet.</summary>
    public static Html Legend(params IEnumerable<(string Class, string Meaning)> entries)
    {
        var keys = entries.Select(entry => Html.Of($"""<span><i class="{entry.Class}"></i>{entry.Meaning}</span>"""));
        return $"""<p class="legend">{keys}</p>""";
    }

    private static Html Tile(Headline headline) =>
        $"<div><dt>{headline.Title}</dt><dd><b>{headline.Value}</b>{headline.Detail}</dd></div>";

    private static Html Row(IReadOnlyList<ReportCell> cells) =>
        $"""<tr><th scope="row">{cells[0].Text}</th>{cells.Skip(1).Select(Cell)}</tr>""";

    private static Html Cell(ReportCell cell)
    {
        if (cell.Bar is not { } share)
        {
            return $"<td>{cell.Text}</td>";
        }

        return $"""<td>{cell.Text}<svg class="bar" aria-hidden="true"><rect width="{100 * share}%" height="100%"/></svg></td>""";
    }

    private static Html Style(string? url)
    {
        if (url is not null)
        {
            return $"""<link rel="stylesheet" href="{url}">""";
        }

        var inline = Html.None;
        inline.AppendLiteral($"<style>{Stylesheet}</style>");
        return inline;
    }

    private static string ReadStylesheet()
    {
        using var reader = new StreamReader(typeof(PageParts).Assembly.GetManifestResourceStream(typeof(PageParts), "page.css")!);
        return reader.ReadToEnd();
    }
}
