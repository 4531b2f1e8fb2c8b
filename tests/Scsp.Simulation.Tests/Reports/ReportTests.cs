using System.Text.Json;
using System.Text.RegularExpressions;
using Scsp.Simulation.Comparing;
using Scsp.Simulation.Playing;
using Scsp.Simulation.Reports;

namespace Scsp.Simulation.Tests.Reports;

public class ReportTests
{
    private static readonly Script Day = new Script().Booked("<script>alert(1)</script>").Emergency("x", at: 1200);

    private static readonly ComparisonResult Result = new Comparison(
        [new("=1+1, \"<b>\"", Day.Scenario), new("quiet", new Script().Scenario)],
        [new("UC", new() { Policy = "UC" }), new("UP4", new() { Policy = "UP4" }, new("utilisationHours", [1, 3, 2]))],
        Seeds: [1, 2],
        AddOns: false
    ).Run();

    [Fact]
    public void Json_has_every_table_and_every_run()
    {
        var json = JsonDocument.Parse(DataReports.Json(Result)).RootElement;
        var overtime = json.GetProperty("results")
            .EnumerateArray()
            .Select(row => row.GetProperty("measures").GetProperty("overtimeHours").GetProperty("mean").GetDouble());
        Assert.Equal([1.5, 1, 0, 0, 0.75, 0.5], overtime);
        Assert.Equal(8, json.GetProperty("runs").GetArrayLength());
    }

    [Fact]
    public void Csv_keeps_a_name_from_being_run_as_a_formula()
    {
        var lines = DataReports.Csv(Result).Split('\n');
        Assert.Equal(1 + (3 * 2 * Measure.All.Count), lines.Length);
        Assert.Equal("\"'=1+1, \"\"<b>\"\"\",UC,overtimeHours,1.5,0,0,false", lines[2]);
    }

    [Fact]
    public void The_page_keeps_names_as_text_and_loads_nothing()
    {
        var page = HtmlReport.Render(Result);
        Assert.Contains("&lt;script&gt;alert(1)", page);
        Assert.DoesNotMatch("<script|<b>|src=|href=|url\\(|NaN|Infinity|∞", page);
    }

    [Fact]
    public void The_page_draws_each_policys_surgeries_and_each_step_of_tuning()
    {
        var page = HtmlReport.Render(Result);
        int Count(string style) => Regex.Count(page, $"<(g|circle) class=\"{style}\"");
        Assert.Equal((2, 1, 1, 3), (Count("Booked"), Count("NonElective"), Count("Late"), Count("trial")));
    }
}
