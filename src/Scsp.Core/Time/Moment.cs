namespace Scsp.Core.Time;

/// <summary>An instant, to the minute. Lengths of time are plain whole minutes throughout the engine.</summary>
/// <param name="Minutes">Minutes since 1970-01-01T00:00Z.</param>
internal readonly record struct Moment(int Minutes) : IComparable<Moment>
{
    /// <summary>Before anything that happens, with room left for arithmetic.</summary>
    public static Moment DistantPast => new(-1_000_000_000);

    /// <summary>After anything that happens, with room left for arithmetic.</summary>
    public static Moment DistantFuture => new(1_000_000_000);

    /// <summary>The minute in which an instant falls.</summary>
    public static Moment Floor(DateTimeOffset instant) => Within(Math.Floor(instant.ToUnixTimeMilliseconds() / 60_000.0));

    /// <summary>The first whole minute at or after an instant.</summary>
    public static Moment Ceiling(DateTimeOffset instant) => Within(Math.Ceiling(instant.ToUnixTimeMilliseconds() / 60_000.0));

    public static Moment Max(Moment one, Moment other) => one > other ? one : other;

    public static Moment Min(Moment one, Moment other) => one < other ? one : other;

    public static Moment operator +(Moment moment, int minutes) => new(moment.Minutes + minutes);

    public static Moment operator -(Moment moment, int minutes) => new(moment.Minutes - minutes);

    public static int operator -(Moment later, Moment earlier) => later.Minutes - earlier.Minutes;

    public static bool operator <(Moment left, Moment right) => left.Minutes < right.Minutes;

    public static bool operator >(Moment left, Moment right) => left.Minutes > right.Minutes;

    public static bool operator <=(Moment left, Moment right) => left.Minutes <= right.Minutes;

    public static bool operator >=(Moment left, Moment right) => left.Minutes >= right.Minutes;

    public int CompareTo(Moment other) => Minutes.CompareTo(other.Minutes);

    public DateTimeOffset ToDateTimeOffset() => DateTimeOffset.FromUnixTimeSeconds(Minutes * 60L);

    public override string ToString() => $"{ToDateTimeOffset():yyyy-MM-dd'T'HH:mm}Z";

    // EHRs write "no end" as the year 9999.
    private static Moment Within(double minutes) => new((int)Math.Clamp(minutes, DistantPast.Minutes, DistantFuture.Minutes));
}
