namespace Scsp.History.Columns;

/// <summary>Units of time, as the minutes in one.</summary>
internal static class Units
{
    public const double Second = 1 / 60.0;
    public const double Minute = 1;
    public const double Hour = 60;
    public const double Day = 24 * Hour;

    private static readonly string[] Endings = ["minutes", "mins", "hours", "hrs", "seconds", "secs"];

    public static double? Named(string word) =>
        word.ToLowerInvariant() switch
        {
            "s" or "sec" or "secs" or "second" or "seconds" => Second,
            "m" or "mn" or "min" or "mins" or "minute" or "minutes" => Minute,
            "h" or "hr" or "hrs" or "hour" or "hours" => Hour,
            _ => null,
        };

    public static string NameOf(double unit) =>
        unit switch
        {
            Second => "seconds",
            Hour => "hours",
            _ => "minutes",
        };

    /// <summary>The unit that a heading states.</summary>
    public static double? In(string heading) => UsualNames.WordsOf(heading).Select(Named).LastOrDefault(unit => unit is not null);

    /// <summary>"BOOKEDMINUTES" is two words, though nothing marks it.</summary>
    public static string[] SplitOff(string word) =>
        Array.Find(Endings, ending => word.Length > ending.Length && word.EndsWith(ending, StringComparison.Ordinal)) is { } unit
            ? [word[..^unit.Length], unit]
            : [word];
}
