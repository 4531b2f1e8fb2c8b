using System.CommandLine;
using System.Text.Json;
using System.Text.Json.Serialization;
using Scsp.History.Columns;
using Scsp.History.Logs;
using Scsp.History.Tables;

namespace Scsp.Worker.History;

/// <summary>How a log was read, which every result comes with, so that a misreading shows.</summary>
internal static class LogReport
{
    private const int LinesShown = 10;

    private static readonly JsonSerializerOptions Options = new(JsonSerializerDefaults.Web)
    {
        WriteIndented = true,
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
    };

    public static Option<bool> JsonOption() => new("--json") { Description = "Print JSON, with every skipped row" };

    public static void Print(TheatreLog log, TextWriter output)
    {
        var dates = log.Cases.Min(@case => @case.Date) is { } first ? $", {first:O} to {log.Cases.Max(@case => @case.Date):O}" : ", with no dates";
        output.WriteLine($"Columns   {string.Join(", ", log.Columns.Select(column => $"{column.Key.Name()}={Cell.Quote(column.Value)}"))}");
        output.WriteLine($"Cases     {log.Cases.Count:N0}{dates}; {log.Cases.Average(@case => @case.Minutes):F1} min on average");
        Print("Skipped", log.Skipped, output);
        if (log.Warnings.Count > 0)
        {
            Print("Doubtful", log.Warnings, output, ", used all the same");
        }

        log.Notes.ToList().ForEach(note => output.WriteLine($"Note      {note}"));
    }

    /// <summary>A command's figures, followed by how the log was read.</summary>
    public static string Json(TheatreLog log, object figures)
    {
        var reading = new
        {
            Columns = log.Columns.ToDictionary(column => column.Key.Name(), column => column.Value),
            log.Notes,
            SkippedRows = log.Skipped,
            DoubtfulRows = log.Warnings,
        };
        var all = ((object[])[new { Cases = log.Cases.Count, Skipped = log.Skipped.Count }, figures, reading])
            .SelectMany(part => JsonSerializer.SerializeToElement(part, Options).EnumerateObject());
        return JsonSerializer.Serialize(new OrderedDictionary<string, JsonElement>(all.Select(member => KeyValuePair.Create(member.Name, member.Value))), Options);
    }

    private static void Print(string title, IReadOnlyList<Remark> remarks, TextWriter output, string suffix = "")
    {
        output.WriteLine($"{title,-10}{Rows(remarks.DistinctBy(remark => remark.Line).Count())}{suffix}");
        foreach (var same in remarks.GroupBy(remark => remark.Reason))
        {
            var lines = same.Take(LinesShown).Select(remark => remark.Detail is null ? $"{remark.Line}" : $"{remark.Line} ({remark.Detail})");
            var more = same.Count() > LinesShown ? ", and more, which --json lists" : "";
            output.WriteLine($"          {same.Count():N0} x {same.Key}: line {string.Join(", ", lines)}{more}");
        }
    }

    private static string Rows(int count) => count == 1 ? "1 row" : $"{count:N0} rows";
}
