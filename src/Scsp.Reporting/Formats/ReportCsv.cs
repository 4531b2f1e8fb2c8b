using System.Globalization;
using Scsp.Reporting.Measures;

namespace Scsp.Reporting.Formats;

/// <summary>A report as one table: a row for the whole, then one for each site, theatre and so on.</summary>
internal static class ReportCsv
{
    private const string Separators = ",;\"\t\r\n";

    public static string Of(TheatreReport report)
    {
        IEnumerable<string> lines =
        [
            string.Join(',', ["by", "name", .. ReportField.All.Select(field => field.Key)]),
            Line("all", "All", field => field.Of(report.Total)),
            .. report.Sections.SelectMany(
                section => section.Rows,
                (section, row) => Line(section.By, row.Name, field => field.Of(row.Figures))
            ),
            .. report.Reasons.Select(row =>
                Line("reason", row.Reason, field => field.Key == "cancelledOnTheDay" ? row.Count : null)
            ),
        ];
        return string.Concat(lines.Select(line => line + "\r\n"));
    }

    private static string Line(string by, string name, Func<ReportField, double?> value) =>
        string.Join(
            ',',
            [by, Text(name), .. ReportField.All.Select(field => value(field)?.ToString("0.####", CultureInfo.InvariantCulture))]
        );

    // A spreadsheet would run a name that begins like a formula.
    private static string Text(string name)
    {
        var inert = name.TrimStart() is ['=' or '+' or '-' or '@', ..] ? $"'{name}" : name;
        return inert.Any(Separators.Contains) ? $"\"{inert.Replace("\"", "\"\"")}\"" : inert;
    }
}
