using System.CommandLine;
using System.Text.Json;
using System.Text.Json.Serialization;
using Scsp.History.Columns;
using Scsp.History.Logs;
using Scsp.History.Tables;

namespace Scsp.Worker.History;

/// <summary>How a log was read, which every result comes with, so that a misreading shows.</summary>
internal sealed class ReadingSummary(TheatreLog log)
{
    private const int LinesShown = 10;

    private static readonly JsonSerializerOptions Options = new(JsonSerializerDefaults.Web)
    {
        WriteIndented = true,
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.CamelCase) },
    };

    // A large log's cases are not held on to.
    private readonly TheatreLog _log = log with { Cases = [], Cancellations = [] };
    private readonly (DateOnly? First, DateOnly? Last, double Minutes) _summary = (
        log.Cases.Min(@case => @case.Date),
        log.Cases.Max(@case => @case.Date),
        log.Cases.Average(@case => @case.Minutes)
    );

    public int Cases { get; } = log.Cases.Count;

    public static Option<bool> JsonOption() => new("--json") { Description = "Print JSON, with every skipped row" };

    public void Print(TextWriter output)
    {
        var dates = _summary.First is { } first ? $", {first:O} to {_summary.Last:O}" : ", with no dates";
        output.WriteLine(
            $"Columns   {string.Join(", ", _log.Columns.Select(column => $"{column.Key.Name()}={Cell.Quote(column.Value)}"))}"
        );
        if (_log.UnusedHeadings.Count > 0)
        {
            output.WriteLine($"Unused    {string.Join(", ", _log.UnusedHeadings.Select(Cell.Quote))}");
        }

        output.WriteLine($"Cases     {Cases:N0}{dates}; {_summary.Minutes:F1} min on average");
        Print("Skipped", _log.Skipped, output);
        if (_log.Warnings.Count > 0)
        {
            Print("Doubtful", _log.Warnings, output, ", used all the same");
        }

        _log.Notes.ToList().ForEach(note => output.WriteLine($"Note      {note}"));
    }

    /// <summary>What the reader of a page should know of how the log was read.</summary>
    public IEnumerable<string> Caveats()
    {
        var skipped = _log.Skipped.Where(remark => remark.Reason != TheatreLog.Cancelled);
        return
        [
            .. _log.Notes,
            .. skipped.CountBy(remark => remark.Reason).Select(same => $"Skipped, {Rows(same.Value)}: {same.Key}."),
            .. _log
                .Warnings.CountBy(remark => remark.Reason)
                .Select(same => $"Doubtful but used, {Rows(same.Value)}: {same.Key}."),
        ];
    }

    /// <summary>A command's figures, followed by how the log was read.</summary>
    public string Json(object figures)
    {
        var reading = new
        {
            Columns = _log.Columns.ToDictionary(column => column.Key.Name(), column => column.Value),
            UnusedColumns = _log.UnusedHeadings,
            _log.Notes,
            SkippedRows = _log.Skipped,
            DoubtfulRows = _log.Warnings,
        };
        object[] parts = [new { Cases, Skipped = _log.Skipped.Count }, figures, reading];
        var members = parts
            .SelectMany(part => JsonSerializer.SerializeToElement(part, Options).EnumerateObject())
            .Select(member => KeyValuePair.Create(member.Name, member.Value));
        return JsonSerializer.Serialize(new OrderedDictionary<string, JsonElement>(members), Options);
    }

    private static void Print(string title, IReadOnlyList<Remark> remarks, TextWriter output, string suffix = "")
    {
        output.WriteLine($"{title,-10}{Rows(remarks.DistinctBy(remark => remark.Line).Count())}{suffix}");
        foreach (var same in remarks.GroupBy(remark => remark.Reason))
        {
            var lines = same.Take(LinesShown)
                .Select(remark => remark.Detail is null ? $"{remark.Line}" : $"{remark.Line} ({remark.Detail})");
            var more = same.Count() > LinesShown ? ", and more, which --json lists" : "";
            output.WriteLine($"          {same.Count():N0} x {same.Key}: line {string.Join(", ", lines)}{more}");
        }
    }

    private static string Rows(int count) => count == 1 ? "1 row" : $"{count:N0} rows";
}
