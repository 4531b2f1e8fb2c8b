using Scsp.History.Columns;

namespace Scsp.History.Logs;

/// <summary>What a user can say of a log that the file does not show.</summary>
internal sealed record LogOptions
{
    public ColumnMap Map { get; init; } = ColumnMap.None;

    public DateOrder? DateOrder { get; init; }

    /// <summary>One of <see cref="Units"/>, for lengths whose heading states none.</summary>
    public double? Unit { get; init; }

    public string? Encoding { get; init; }

    public string? Sheet { get; init; }
}
