using Scsp.Core.Time;

namespace Scsp.Service.Admissions;

/// <summary>The days of a plan by the hospital's calendar: today, which is day 0, and some whole weeks after it.</summary>
internal sealed class PlanningDays(HospitalCalendar calendar, Moment now, int weeks)
{
    public DateOnly Today { get; } = calendar.DateOf(now);

    public int Count { get; } = (7 * weeks) + 1;

    public IEnumerable<int> All => Enumerable.Range(0, Count);

    /// <summary>From now to the end of the last day.</summary>
    public Window Ahead => new(now, SpanOf(Count - 1).End);

    public int Of(Moment moment) => calendar.DateOf(moment).DayNumber - Today.DayNumber;

    /// <summary>The days of the plan that some time touches.</summary>
    public IEnumerable<int> Of(Window time)
    {
        var first = Math.Max(0, Of(time.Start));
        var last = Math.Min(Count - 1, Of(time.End - 1));
        return Enumerable.Range(first, Math.Max(0, last - first + 1));
    }

    /// <summary>From midnight to midnight.</summary>
    public Window SpanOf(int day) =>
        new(calendar.At(Today.AddDays(day), TimeOnly.MinValue), calendar.At(Today.AddDays(day + 1), TimeOnly.MinValue));
}
