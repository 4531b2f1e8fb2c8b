using System.Text.Json.Nodes;
using Scsp.Reporting.Measures;

namespace Scsp.Reporting.Formats;

/// <summary>A report as JSON. A figure that the records cannot show is left out.</summary>
internal static class ReportJson
{
    public static JsonObject Of(TheatreReport report)
    {
        var json = new JsonObject
        {
            ["first"] = report.First?.ToString("O"),
            ["last"] = report.Last?.ToString("O"),
            ["filter"] = report.Filter.Describe(),
            ["graceMinutes"] = report.GraceMinutes,
            ["total"] = Row(new NamedFigures("All", report.Total)),
        };
        foreach (var (by, rows) in report.Sections)
        {
            json[$"by{char.ToUpperInvariant(by[0])}{by[1..]}"] = new JsonArray([.. rows.Select(Row)]);
        }

        var reasons = report.Reasons.Select(row => new JsonObject { ["name"] = row.Reason, ["cancelledOnTheDay"] = row.Count });
        json["byReason"] = new JsonArray([.. reasons]);
        return json;
    }

    private static JsonObject Row(NamedFigures row)
    {
        var json = new JsonObject { ["name"] = row.Name };
        foreach (var field in ReportField.All)
        {
            if (field.Of(row.Figures) is { } value)
            {
                json[field.Key] = value;
            }
        }

        return json;
    }
}
