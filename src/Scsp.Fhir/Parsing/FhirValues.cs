using System.Globalization;
using Hl7.Fhir.Model;
using Scsp.Core.Time;
using Scsp.Fhir.Contract;
using Scsp.Records.Facts;
using Scsp.Records.Settings;

namespace Scsp.Fhir.Parsing;

/// <summary>A value that stops a resource from being used. The message names the element, never the value.</summary>
internal sealed class UnusableException(string reason) : Exception(reason);

/// <summary>
/// Reads FHIR's data types in the hospital's time zone, from their raw text, as Firely's getters throw on bad data.
/// </summary>
internal sealed class FhirValues(FhirContract contract)
{
    private const int LongestMinutes = 366 * Conventions.Day;

    private static readonly string[] DateFormats = ["yyyy-MM-dd", "yyyy-MM", "yyyy"];

    public static TCode? Code<TCode>(Code<TCode>? code, string element)
        where TCode : struct, Enum =>
        code?.JsonValue is null or ""
            ? null
            : Hl7.Fhir.Utility.EnumUtility.ParseLiteral<TCode>(code.JsonValue.ToString())
                ?? throw new UnusableException($"{element} is not a code that R4 allows");

    public static TCode RequiredCode<TCode>(Code<TCode>? code, string element)
        where TCode : struct, Enum => Code(code, element) ?? throw new UnusableException($"{element} is missing");

    /// <summary>A value, or else what is wrong with it, for an element that its resource can do without.</summary>
    public static (T? Value, string? Fault) Try<T>(Func<T> read)
    {
        try
        {
            return (read(), null);
        }
        catch (UnusableException unusable)
        {
            return (default, unusable.Message);
        }
    }

    /// <summary>Identifiers as a search would give them.</summary>
    public static List<string> Tokens(IEnumerable<Identifier> identifiers) =>
        [.. identifiers.Where(each => !string.IsNullOrWhiteSpace(each.Value)).Select(each => $"{each.System}|{each.Value}")];

    private static TimeOnly? TimeOfDay(Time? time, string element) =>
        time?.JsonValue?.ToString() switch
        {
            null or "" => null,
            "24:00:00" or "24:00" => TimeOnly.MinValue,
            var text => TimeOnly.TryParse(text, CultureInfo.InvariantCulture, out var parsed)
                ? parsed
                : throw new UnusableException($"{element} is not a time of day"),
        };

    /// <summary>Whole minutes, rounded up, from an amount in a UCUM unit or its English name.</summary>
    public static int? Minutes(decimal? amount, string? unit, string element)
    {
        var minutes = amount is null
            ? null
            : (double?)amount
                * unit?.Trim().ToUpperInvariant().TrimEnd('S') switch
                {
                    "" or "SECOND" => 1 / 60.0,
                    "MIN" or "MINUTE" => 1,
                    "H" or "HR" or "HOUR" => 60,
                    "D" or "DAY" => Conventions.Day,
                    "WK" or "WEEK" => 7 * Conventions.Day,
                    _ => throw new UnusableException($"{element} has no unit of time from seconds to weeks"),
                };
        return minutes switch
        {
            null => null,
            >= 0 and <= LongestMinutes => (int)Math.Ceiling(Math.Round(minutes.Value, 6)),
            _ => throw new UnusableException($"{element} is negative or longer than a year"),
        };
    }

    /// <summary>A name made safe for logs and terminals.</summary>
    public static string? OneLine(string? text) =>
        string.IsNullOrWhiteSpace(text)
            ? null
            : string.Concat(text.Trim().Take(100).Select(letter => char.IsControl(letter) ? ' ' : letter));

    public ResourceKey? Key(ResourceReference? reference) => ResourceKey.From(reference?.Reference, contract.Base);

    public List<ResourceKey> Keys(IEnumerable<ResourceReference?> references, params string[] types) =>
        [.. references.Select(Key).OfType<ResourceKey>().Where(key => types.Contains(key.Type)).Distinct()];

    /// <summary>The minute in which something begins. A bare date begins at local midnight.</summary>
    public Moment? Start(PrimitiveType? value, string element) => Span(value, element)?.Start;

    /// <summary>The first minute by which something is over. A bare date includes that day.</summary>
    public Moment? End(PrimitiveType? value, string element) => Span(value, element)?.End;

    /// <summary>One line of a weekly pattern. With no times it means opening hours; null if it says only "not all day".</summary>
    public WeeklyHours? Hours(IEnumerable<Code<DaysOfWeek>?> daysOfWeek, bool? allDay, Time? begins, Time? ends)
    {
        List<DayOfWeek> days = [.. daysOfWeek.Select(day => (DayOfWeek)(((int)RequiredCode(day, "daysOfWeek") + 1) % 7))];
        var from = TimeOfDay(begins, "the start of its hours");
        var to = TimeOfDay(ends, "the end of its hours");
        if (allDay == true)
        {
            return new WeeklyHours(days, TimeOnly.MinValue, TimeOnly.MinValue);
        }

        if ((from ?? to) is null)
        {
            return allDay == false ? null : new WeeklyHours(days, contract.Hospital.Opens, contract.Hospital.Closes);
        }

        return new WeeklyHours(
            days,
            from ?? TimeOnly.MinValue,
            to is { Hour: 23, Minute: 59 } or null ? TimeOnly.MinValue : to.Value
        );
    }

    public List<Window> Absences(IEnumerable<Period?> periods) =>
        [.. periods.OfType<Period>().Select(during => Period(during, "notAvailable.during"))];

    /// <summary>A missing bound is open.</summary>
    public Window Period(Period? period, string element)
    {
        var window = new Window(
            Start(period?.StartElement, $"{element}.start") ?? Moment.DistantPast,
            End(period?.EndElement, $"{element}.end") ?? Moment.DistantFuture
        );
        return window.End >= window.Start ? window : throw new UnusableException($"{element} ends before it starts");
    }

    /// <summary>The first date after the year, month or day that was written.</summary>
    private static DateOnly After(DateOnly date, string written) =>
        written.Length switch
        {
            4 => date.AddYears(1),
            7 => date.AddMonths(1),
            _ => date.AddDays(1),
        };

    private Window? Span(PrimitiveType? value, string element)
    {
        var text = (value?.JsonValue as string ?? value?.JsonValue?.ToString())?.Trim();
        if (text is null or "")
        {
            return null;
        }

        if (DateOnly.TryParseExact(text, DateFormats, CultureInfo.InvariantCulture, DateTimeStyles.None, out var date))
        {
            return date.Year is < 1000 or > 3000 ? Beyond(date.Year) : new Window(Midnight(date), Midnight(After(date, text)));
        }

        var isParsed = DateTimeOffset.TryParse(
            text,
            CultureInfo.InvariantCulture,
            DateTimeStyles.AssumeUniversal,
            out var instant
        );
        if (!isParsed || text.Length < 16 || text[10] != 'T')
        {
            throw new UnusableException($"{element} is not a date or time");
        }

        // R4 requires an offset, but a server that leaves it out means the hospital's clock.
        if (text.AsSpan(11).IndexOfAny("Zz+-") < 0 && instant.Year is >= 1000 and <= 3000)
        {
            instant = contract
                .Calendar.At(DateOnly.FromDateTime(instant.DateTime), new TimeOnly(instant.Hour, instant.Minute))
                .ToDateTimeOffset()
                .AddSeconds(instant.Second);
        }

        return new Window(Moment.Floor(instant), Moment.Ceiling(instant));

        static Window Beyond(int year) =>
            year < 1000 ? new(Moment.DistantPast, Moment.DistantPast) : new(Moment.DistantFuture, Moment.DistantFuture);
    }

    private Moment Midnight(DateOnly date) => contract.Calendar.At(date, TimeOnly.MinValue);
}
