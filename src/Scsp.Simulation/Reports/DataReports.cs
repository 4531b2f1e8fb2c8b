using System.Globalization;
using System.Text.Json;
using Scsp.Simulation.Comparing;
using Scsp.Simulation.Scenarios;

namespace Scsp.Simulation.Reports;

/// <summary>A comparison for other programs to read.</summary>
internal static class DataReports
{
    /// <summary>Every table, and every run behind them.</summary>
    public static string Json(ComparisonResult result) =>
        JsonSerializer.Serialize(
            new
            {
                Format = "scsp-comparison/1",
                result.Comparison.AddOns,
                result.Comparison.Seeds,
                Results = result.Tables.SelectMany(
                    table => table.Rows,
                    (table, row) =>
                        new
                        {
                            table.Scenario,
                            row.Policy,
                            Measures = row.Estimates.ToDictionary(column => column.Key.Key, column => Rounded(column.Value)),
                        }
                ),
                result.Runs,
            },
            JsonFile.IndentedOutput
        );

    /// <summary>A line for each scenario, policy and measure.</summary>
    public static string Csv(ComparisonResult result)
    {
        var lines =
            from table in result.Tables
            from row in table.Rows
            from measure in table.Measures
            let estimate = Rounded(row.Estimates[measure])
            select string.Create(
                CultureInfo.InvariantCulture,
                $"{Text(result.TitleOf(table))},{Text(row.Policy)},{measure.Key},{estimate.Mean},{estimate.Margin},"
                    + $"{estimate.PValue:0.######},{(estimate.IsBest ? "true" : "false")}"
            );
        return string.Join('\n', ["scenario,policy,measure,mean,margin,pValue,isBest", .. lines]);
    }

    private static Estimate Rounded(Estimate estimate) =>
        estimate with
        {
            Mean = Math.Round(estimate.Mean, 4),
            Margin = estimate.Margin is { } margin ? Math.Round(margin, 4) : null,
            PValue = estimate.PValue is { } p ? Math.Round(p, 6) : null,
        };

    // Names come from users' files, and a spreadsheet would run one that begins like a formula.
    private static string Text(string name)
    {
        var safe = name.TrimStart(' ') is ['=' or '+' or '-' or '@' or '\t' or '\r', ..] ? $"'{name}" : name;
        return safe.AsSpan().ContainsAny(",;\"\r\n") ? $"\"{safe.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : safe;
    }
}
