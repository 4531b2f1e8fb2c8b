using Scsp.Core;
using Scsp.History.Columns;

namespace Scsp.History.Logs;

/// <summary>A row that was skipped, or used with a reservation.</summary>
/// <param name="Reason">The same for all rows of its kind.</param>
/// <param name="Detail">What is particular to this row.</param>
internal sealed record Remark(int Line, string Reason, string? Detail = null);

/// <summary>A hospital's export, as far as it could be read.</summary>
/// <param name="Columns">The heading that was used for each role.</param>
/// <param name="Notes">What was assumed of the file as a whole.</param>
internal sealed record TheatreLog(
    IReadOnlyList<LoggedCase> Cases,
    IReadOnlyDictionary<Role, string> Columns,
    IReadOnlyList<Remark> Skipped,
    IReadOnlyList<Remark> Warnings,
    IReadOnlyList<string> Notes
)
{
    /// <summary>The reason for which a cancelled case's row is skipped.</summary>
    public const string Cancelled = "cancelled";

    public IReadOnlyList<LoggedCancellation> Cancellations { get; init; } = [];

    /// <summary>The headings of the columns that were given no role.</summary>
    public IReadOnlyList<string> UnusedHeadings { get; init; } = [];

    /// <summary>Whether a cancelled case would have been told from the rest.</summary>
    public bool ShowsCancellations => Columns.ContainsKey(Role.Status) || Columns.ContainsKey(Role.CancelReason);

    /// <exception cref="ScspException">It cannot be read, is ambiguous, or has no usable row.</exception>
    public static TheatreLog Read(string path, LogOptions options)
    {
        try
        {
            return new CaseReader(LogTable.Read(path, options), options).Read();
        }
        catch (ScspException fault)
        {
            throw new ScspException($"{path}: {fault.Message}", fault);
        }
    }
}
