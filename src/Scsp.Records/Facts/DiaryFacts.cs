using Scsp.Core.Time;

namespace Scsp.Records.Facts;

/// <param name="Days">Empty means every day.</param>
/// <param name="To">At or before <paramref name="From"/>, it is on the next day.</param>
internal sealed record WeeklyHours(IReadOnlyList<DayOfWeek> Days, TimeOnly From, TimeOnly To)
{
    /// <summary>Its dated times, on each day that a window touches.</summary>
    public IEnumerable<Window> During(Window window, Func<DateOnly, TimeOnly, Moment> at, HospitalCalendar calendar)
    {
        for (var date = calendar.DateOf(window.Start); date < calendar.DateOf(window.End); date = date.AddDays(1))
        {
            if (Days.Count == 0 || Days.Contains(date.DayOfWeek))
            {
                yield return new Window(at(date, From), at(To <= From ? date.AddDays(1) : date, To));
            }
        }
    }
}

internal sealed record ScheduleFact(bool IsActive, IReadOnlyList<ResourceKey> Actors, Window? Horizon) : Fact
{
    public Codes Specialty { get; init; } = Codes.None;
}

internal enum SlotStatus
{
    Busy,
    Free,
    BusyUnavailable,
    BusyTentative,
    EnteredInError,
}

/// <param name="FirstGiven">On our Slots: the start that the patient was first told.</param>
internal sealed record SlotFact(ResourceKey Schedule, SlotStatus Status, Window Time, Moment? FirstGiven) : Fact
{
    public Codes Specialty { get; init; } = Codes.None;

    /// <summary>It was free, and we made it busy while surgery is booked in it. To us it is still free.</summary>
    public bool IsHeldByUs { get; init; }

    public bool IsTaken => Status is SlotStatus.Busy or SlotStatus.BusyTentative or SlotStatus.BusyUnavailable;
}
