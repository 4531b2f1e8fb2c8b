namespace Scsp.Reporting.Formats;

/// <summary>Figures as people read them.</summary>
internal static class Amounts
{
    public const string Unknown = "-";

    public static string Percent(double? share) =>
        share switch
        {
            null => Unknown,
            > 0 and < 0.0995 or > 0.99 and < 1 => $"{share * 100:0.#}%",
            _ => $"{share * 100:0}%",
        };

    /// <summary>In minutes up to two hours, and in hours from there on.</summary>
    public static string Time(double? minutes) =>
        minutes switch
        {
            null => Unknown,
            < 120 => $"{minutes:0} min",
            < 6000 => $"{minutes / 60:0.#} h",
            _ => $"{minutes / 60:N0} h",
        };

    public static string Minutes(double? minutes) => minutes is null ? Unknown : $"{minutes:N0} min";

    /// <summary>"1 list", "2 lists".</summary>
    public static string Count(int count, string noun) => count == 1 ? $"1 {noun}" : $"{count:N0} {noun}s";

    public static string Dates(DateOnly? first, DateOnly? last) =>
        first == last ? $"{first:d MMMM yyyy}" : $"{first:d MMMM yyyy} to {last:d MMMM yyyy}";
}
