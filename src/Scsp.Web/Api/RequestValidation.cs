using System.Globalization;
using Scsp.Core.Time;

namespace Scsp.Web.Api;

/// <summary>Checks what a request gives. A fault becomes a 400 that names the member.</summary>
internal static class RequestValidation
{
    private static readonly string[] Local = ["yyyy-MM-dd'T'HH:mm", "yyyy-MM-dd'T'HH:mm:ss.FFFFFFF"];
    private static readonly string[] WithOffset = [.. Local.SelectMany(format => (string[])[$"{format}zzz", $"{format}'Z'"])];

    public static int Between(int value, int least, int most, string name) =>
        value >= least && value <= most
            ? value
            : throw new InvalidFieldException(name, $"{name} is {value}, and must be from {least} to {most}.");

    /// <summary>One line of a person's own words; null if none is given.</summary>
    public static string? Line(string? text, int longest, string name)
    {
        var isSound = text is null || (text.Trim().Length > 0 && text.Length <= longest && !text.Any(char.IsControl));
        return isSound
            ? text?.Trim()
            : throw new InvalidFieldException(name, $"{name} must be one line of 1 to {longest} characters.");
    }

    public static DateOnly Date(string text, string name)
    {
        var isDate = DateOnly.TryParseExact(text, "yyyy-MM-dd", CultureInfo.InvariantCulture, DateTimeStyles.None, out var date);
        return isDate && date.Year is > 1900 and < 3000
            ? date
            : throw new InvalidFieldException(name, $"{name} is not a date. Write it as 2027-03-01.");
    }

    /// <summary>A time without an offset is on the hospital's clock, never the machine's.</summary>
    public static Moment Time(string text, HospitalCalendar calendar, string name)
    {
        var culture = CultureInfo.InvariantCulture;
        var hasOffset = DateTimeOffset.TryParseExact(text, WithOffset, culture, DateTimeStyles.AssumeUniversal, out var instant);
        if (hasOffset && instant.Year is > 1900 and < 3000)
        {
            return Moment.Floor(instant);
        }

        return
            DateTime.TryParseExact(text, Local, CultureInfo.InvariantCulture, DateTimeStyles.None, out var local)
            && local.Year is > 1900 and < 3000
            ? calendar.At(DateOnly.FromDateTime(local), TimeOnly.FromDateTime(local))
            : throw new InvalidFieldException(
                name,
                $"{name} is not a time. Write 2027-03-01T10:15 for the hospital's clock, or add an offset."
            );
    }
}

internal sealed class InvalidFieldException(string name, string message) : BadHttpRequestException(message)
{
    public string Field => name;
}
