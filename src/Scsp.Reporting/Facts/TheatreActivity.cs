namespace Scsp.Reporting.Facts;

/// <summary>All that a report is made from.</summary>
internal sealed record TheatreActivity(IReadOnlyList<CaseRecord> Cases, IReadOnlyList<SessionRecord> Sessions)
{
    /// <summary>Empty for a log.</summary>
    public IReadOnlyList<AdviceRecord> Advice { get; init; } = [];
}

/// <summary>
/// The time for which a theatre was planned to run a list, on the hospital's clock. The end is after the start.
/// </summary>
internal sealed record SessionRecord(string Site, string Theatre, DateTime Start, DateTime End)
{
    /// <summary>Whose it is. If this is null, as with <see cref="Surgeon"/>, it goes to whoever operated longest in it.</summary>
    public string? Specialty { get; init; }

    public string? Surgeon { get; init; }
}

/// <summary>One change that the service advised or proposed.</summary>
internal sealed record AdviceRecord(ReportTags Tags, bool WasTaken);
