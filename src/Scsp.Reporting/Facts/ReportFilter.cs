namespace Scsp.Reporting.Facts;

/// <summary>
/// What a report is narrowed to. Null leaves a matter open. Both dates are included, and names match in any case.
/// </summary>
internal sealed record ReportFilter
{
    public static ReportFilter None { get; } = new();

    public DateOnly? From { get; init; }

    public DateOnly? To { get; init; }

    public string? Site { get; init; }

    public string? Theatre { get; init; }

    public string? Specialty { get; init; }

    public string? Surgeon { get; init; }

    public bool Admits(ReportTags tags) =>
        (From is null || tags.Date >= From)
        && (To is null || tags.Date <= To)
        && Matches(Site, tags.Site)
        && (Matches(Theatre, tags.Theatre) || Matches(Theatre, tags.SiteAndTheatre))
        && Matches(Specialty, tags.Specialty)
        && Matches(Surgeon, tags.Surgeon);

    /// <summary>"from 2027-03-01, theatre T1"; empty if nothing is left out.</summary>
    public string Describe()
    {
        (string Name, string? Value)[] parts =
        [
            ("from", From?.ToString("O")),
            ("to", To?.ToString("O")),
            ("site", Site),
            ("theatre", Theatre),
            ("specialty", Specialty),
            ("surgeon", Surgeon),
        ];
        return string.Join(", ", parts.Where(part => part.Value is not null).Select(part => $"{part.Name} {part.Value}"));
    }

    private static bool Matches(string? wanted, string name) =>
        wanted is null || wanted.Trim().Equals(name, StringComparison.OrdinalIgnoreCase);
}
