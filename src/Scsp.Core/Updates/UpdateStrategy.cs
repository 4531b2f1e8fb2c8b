using Scsp.Core.Disruptions;
using Scsp.Core.Model;
using Scsp.Core.Time;

namespace Scsp.Core.Updates;

/// <summary>Section 4.3: when a plan is revised. Every strategy also updates at the start of the day.</summary>
internal sealed class UpdateStrategy
{
    private readonly Func<IReadOnlyList<Disruption>, bool> _isUrgent;

    private UpdateStrategy(Func<IReadOnlyList<Disruption>, bool> isUrgent, int? period = null, bool openingHoursOnly = false) =>
        (_isUrgent, Period, OpeningHoursOnly) = (isUrgent, period, openingHoursOnly);

    /// <summary>Minutes between periodic updates, counted from opening; null if there are none.</summary>
    public int? Period { get; }

    public bool OpeningHoursOnly { get; }

    /// <summary>UC: on every disruption.</summary>
    internal static UpdateStrategy Continuous { get; } = new(pending => pending.Count > 0);

    /// <summary>The optimiser's: on every disruption, and also when a surgery that was running over ends.</summary>
    internal static UpdateStrategy Attentive { get; } = new(pending => pending.Count > 0);

    /// <summary>Algorithm 5, UA1 to UA5.</summary>
    internal static UpdateStrategy Adaptive { get; } =
        new(pending =>
            pending.Count(disruption => disruption.Kind == DisruptionKind.NonElectiveArrival) >= 3
            || pending.Any(disruption =>
                CannotWait(disruption)
                || disruption is { Kind: DisruptionKind.Underrun, Minutes: > 30 } or { Kind: DisruptionKind.Cancellation }
            )
        );

    /// <summary>Algorithm 4, UP1 to UP4.</summary>
    internal static UpdateStrategy Periodic(int minutes, bool openingHoursOnly) =>
        new(pending => pending.Any(CannotWait), minutes, openingHoursOnly);

    /// <summary>The first update after a moment that happens whether or not anything goes wrong.</summary>
    public Moment NextAfter(Moment moment, HospitalCalendar calendar)
    {
        var day = calendar.DayOf(moment);
        if (Period is not { } period)
        {
            return day.Span.End;
        }

        var next = day.Open.Start + ((int)Math.Floor((moment - day.Open.Start) / (double)period) + 1) * period;
        if (!OpeningHoursOnly)
        {
            return Moment.Min(next, day.Span.End);
        }

        return next < day.Open.End ? Moment.Max(next, day.Open.Start) : day.Span.End;
    }

    /// <summary>Whether the disruptions since the last update call for one now.</summary>
    internal bool IsTriggeredBy(IReadOnlyList<Disruption> pending) => _isUrgent(pending);

    /// <summary>The disruptions with keys that tell apart what this strategy takes for separate pieces of news.</summary>
    internal List<Disruption> AsNews(List<Disruption> events, Snapshot snapshot)
    {
        if (this != Attentive)
        {
            return events;
        }

        var ended = snapshot.Surgeries.Where(surgery => surgery.End is not null).Select(surgery => surgery.Case.Id).ToHashSet();
        return events.ConvertAll(each =>
            each is { Kind: DisruptionKind.Overrun, Case: { } id } && ended.Contains(id)
                ? each with
                {
                    Key = $"{each.Key} ended",
                }
                : each
        );
    }

    private static bool CannotWait(Disruption disruption) =>
        disruption.Kind is DisruptionKind.Breakdown or DisruptionKind.Overrun;
}
