using Scsp.Core.Model;
using Scsp.Core.Time;
using Scsp.History.Logs;

namespace Scsp.History.Replays;

/// <summary>A logged case as a replay plays it.</summary>
/// <param name="Case">All that a policy is told of it.</param>
/// <param name="Booking">Where and when it stands before any policy has had a say.</param>
internal sealed record ReplayCase(LoggedCase Logged, Case Case, Booking Booking)
{
    /// <summary>When a policy learns of it.</summary>
    public required Moment KnownFrom { get; init; }

    public required Punctuality Punctuality { get; init; }

    /// <summary>Its booking is too close to the one ahead for the usual turnover.</summary>
    public BookedGap? TightGap { get; init; }

    public Moment LoggedStart => LogClock.At(Logged.Start!.Value);

    public DateOnly Date => DateOnly.FromDateTime(Logged.Start!.Value);

    /// <summary>Nobody can say that an emergency with no known deadline could have waited longer than it did.</summary>
    public Moment LatestStart => Logged is { IsNonElective: true, Deadline: null } ? LoggedStart : Moment.DistantFuture;
}

/// <summary>
/// How a case really started, against the moment at which it was due: its booked time, or the usual turnover after the case
/// ahead if that was later. The case takes this with it wherever a policy puts it.
/// </summary>
/// <param name="Late">Minutes after it was due.</param>
/// <param name="Early">Minutes before it was due.</param>
/// <param name="Turnover">The usual one, or its own if that was quicker.</param>
internal sealed record Punctuality(int Late, int Early, int Turnover)
{
    /// <param name="free">When its theatre and surgeon had both finished the case ahead.</param>
    public static Punctuality Of(Moment start, Moment booked, Moment free, int usualTurnover)
    {
        var due = Moment.Max(booked, free + usualTurnover);
        return new Punctuality(Math.Max(0, start - due), Math.Max(0, due - start), Math.Clamp(start - free, 0, usualTurnover));
    }

    /// <summary>When it would start, but for <see cref="Late"/>.</summary>
    public Moment Due(Moment planned, Moment free) => Moment.Max(planned - Early, free + Turnover);
}

/// <summary>A log names no time zone, so its wall clock is played as UTC.</summary>
internal static class LogClock
{
    public const string Zone = "UTC";

    public static Moment At(DateTime time) => Moment.Floor(new DateTimeOffset(time, TimeSpan.Zero));

    public static DateTime TimeOf(Moment moment) => moment.ToDateTimeOffset().DateTime;
}
