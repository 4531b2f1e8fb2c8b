using System.Text.RegularExpressions;
using Scsp.History.Columns;

namespace Scsp.History.Logs;

/// <summary>Tells cancelled rows from the rest, by their status or else by their having a reason for cancellation.</summary>
internal sealed partial class StatusReader
{
    private readonly Column? _statuses;
    private readonly Column? _reasons;
    private readonly LogOptions _options;
    private readonly Func<int, bool?> _byStatus;

    /// <summary>The heading asks whether the case was cancelled, so "yes" means that it was.</summary>
    private readonly bool _asksIfCancelled;

    /// <summary>Such a column is blank for cases that went ahead, so any other text in it is a reason.</summary>
    private readonly bool _holdsReasons;

    public StatusReader(LogTable table, LogOptions options)
    {
        _statuses = table.Columns.GetValueOrDefault(Role.Status);
        _reasons = table.Columns.GetValueOrDefault(Role.CancelReason);
        _options = options;
        _asksIfCancelled = Cancelled().IsMatch(_statuses?.Heading ?? "");
        _holdsReasons = _asksIfCancelled && _statuses!.Filled.Count() < table.Lines.Count;
        _byStatus = _statuses?.Read(MeansCancelled) ?? (_ => null);
    }

    public IEnumerable<string> Notes() =>
        [
            .. ValueNotes.NotUnderstood(
                _statuses,
                cell => MeansCancelled(cell) is not null,
                $"Those cases count as {(_holdsReasons ? "cancelled" : "done")}. Name the values with --cancelled or --completed."
            ),
            .. ValueNotes.NotFound(_statuses ?? _reasons, Role.Status, _options.Cancelled, "--cancelled"),
            .. ValueNotes.NotFound(_statuses ?? _reasons, Role.Status, _options.Completed, "--completed"),
        ];

    public bool IsCancelled(int row) => _byStatus(row) ?? ReasonOf(row).Length > 0;

    /// <summary>Empty if the row gives none.</summary>
    public string ReasonOf(int row)
    {
        var reason = _reasons?[row] ?? (_holdsReasons ? _statuses![row] : "");
        var isNoReason =
            ValueNotes.AsAnswer(reason) == false || WentAhead().IsMatch(reason) || _options.Completed.Contains(reason);
        return isNoReason ? "" : reason;
    }

    private bool? MeansCancelled(string cell) =>
        cell switch
        {
            _ when _options.Cancelled.Contains(cell) => true,
            _ when _options.Completed.Contains(cell) || WentAhead().IsMatch(cell) => false,
            _ when Cancelled().IsMatch(cell) => true,
            _ when _asksIfCancelled => ValueNotes.AsAnswer(cell),
            _ => null,
        };

    [GeneratedRegex(@"cancel|postponed|no[ _-]?show|did not attend|\bdna\b|not (done|performed)", RegexOptions.IgnoreCase)]
    private static partial Regex Cancelled();

    [GeneratedRegex("^(not|non)[ _-]?cancel|^(completed?|done|performed|finished|fulfilled|operated)$", RegexOptions.IgnoreCase)]
    private static partial Regex WentAhead();
}
