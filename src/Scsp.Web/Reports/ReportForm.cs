using Scsp.Reporting.Measures;
using Scsp.Reporting.Pages;

namespace Scsp.Web.Reports;

/// <summary>The controls at the top of the report's page. They need no script.</summary>
internal static class ReportForm
{
    /// <param name="query">The page's own query string, which the link to its table repeats.</param>
    public static Html Of(TheatreReport report, string query)
    {
        var filter = report.Filter;
        Html nothingYet =
            $"<p>Nothing is kept for this choice. A case counts once its end is charted, and a list once it is over.</p>";
        return $"""
            <form action="/report">
            <label>From <input type="date" name="from" value="{filter.From!.Value:O}"></label>
            <label>To <input type="date" name="to" value="{filter.To!.Value:O}"></label>
            {Choice("Site", filter.Site, report.Sites)}
            {Choice("Theatre", filter.Theatre, report.Theatres)}
            {Choice("Specialty", filter.Specialty, report.Specialties)}
            {Choice("Surgeon", filter.Surgeon, report.Surgeons)}
            <label>Grace, in minutes
            <input type="number" name="grace" min="0" max="{TheatreReport.MostGraceMinutes}" value="{report.GraceMinutes}"></label>
            <button>Show</button> <a href="/api/report.csv{query}">Download as CSV</a> <a href="/">Board</a>
            </form>
            {(report.First is null ? nothingYet : Html.None)}
            """;
    }

    private static Html Choice(string label, string? chosen, ReportSection section)
    {
        var names = section.Rows.Select(row => row.Name).Where(name => name != TheatreReport.NotStated && name != chosen);
        if (chosen is null && !names.Any())
        {
            return Html.None;
        }

        var options = names.Select(name => Html.Of($"<option>{name}</option>"));
        var selected = chosen is null ? Html.None : Html.Of($"<option selected>{chosen}</option>");
        return $"""<label>{label} <select name="{section.By}"><option value="">All</option>{selected}{options}</select></label>""";
    }
}
