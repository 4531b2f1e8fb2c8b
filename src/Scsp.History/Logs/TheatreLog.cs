using Scsp.Core;
using Scsp.Core.Durations;
using Scsp.History.Columns;

namespace Scsp.History.Logs;

/// <summary>One case that was done. Times are on the hospital's clock.</summary>
/// <param name="Specialty">As the log first spells it; empty if it gives none. So is <paramref name="Theatre"/>.</param>
internal sealed record LoggedCase(int Line, CaseTraits Traits, int Minutes, string Specialty, string Theatre)
{
    public DateOnly? Date { get; init; }

    public DateTime? Start { get; init; }

    public DateTime? BookedStart { get; init; }

    /// <summary>When a non-elective's surgery was asked for.</summary>
    public DateTime? Arrival { get; init; }

    public DateTime? End => Start?.AddMinutes(Minutes);

    public bool IsNonElective => Traits.Urgency == CaseTraits.NonElective;

    public PastCase ToPastCase() => new(Traits, Minutes, PastCase.WeekOf(Date));
}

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
