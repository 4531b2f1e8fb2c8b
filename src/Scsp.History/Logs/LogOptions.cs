using Scsp.History.Columns;

namespace Scsp.History.Logs;

/// <summary>What a user can say of a log that the file does not show.</summary>
internal sealed record LogOptions
{
    public ColumnMap Map { get; init; } = ColumnMap.None;

    public DateOrder? DateOrder { get; init; }

    /// <summary>One of <see cref="Units"/>, for lengths and offsets whose heading states none.</summary>
    public double? Unit { get; init; }

    public string? Encoding { get; init; }

    public string? Sheet { get; init; }

    /// <summary>The log's own values of urgency. Any may end in the time allowed, as "Spoed=6h" does.</summary>
    public NamedValues NonElective { get; init; } = NamedValues.None;

    public NamedValues Elective { get; init; } = NamedValues.None;

    /// <summary>The log's own values of status.</summary>
    public NamedValues Cancelled { get; init; } = NamedValues.None;

    public NamedValues Completed { get; init; } = NamedValues.None;
}
