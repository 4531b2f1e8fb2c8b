namespace Scsp.Core.Time;

/// <summary>A half-open stretch of time: <see cref="Start"/> is inside it and <see cref="End"/> is not.</summary>
internal readonly record struct Window(Moment Start, Moment End)
{
    public static Window Always => new(Moment.DistantPast, Moment.DistantFuture);

    public int Minutes => End - Start;

    public bool Contains(Moment moment) => Start <= moment && moment < End;

    public bool Contains(Window other) => Start <= other.Start && other.End <= End;

    /// <summary>Windows that only touch do not overlap.</summary>
    public bool Overlaps(Window other) => Start < other.End && other.Start < End;

    public int MinutesShared(Window other) => Math.Max(0, Moment.Min(End, other.End) - Moment.Max(Start, other.Start));

    /// <summary>The time that two overlapping windows share.</summary>
    public Window Intersect(Window other) => new(Moment.Max(Start, other.Start), Moment.Min(End, other.End));

    /// <summary>The first moment from one on that lies in one of some sorted windows; null if there is none.</summary>
    public static Moment? FirstIn(IReadOnlyList<Window> windows, Moment from)
    {
        for (var index = 0; index < windows.Count; index++)
        {
            var window = windows[index];
            if (from < window.End && window.Minutes > 0)
            {
                return Moment.Max(from, window.Start);
            }
        }

        return null;
    }

    /// <summary>The same time as sorted windows, none of which is empty or touches another.</summary>
    public static IReadOnlyList<Window> Merge(IEnumerable<Window> windows)
    {
        List<Window> merged = [];
        foreach (var window in windows.Where(w => w.Minutes > 0).OrderBy(w => w.Start))
        {
            if (merged.Count > 0 && window.Start <= merged[^1].End)
            {
                merged[^1] = merged[^1] with { End = Moment.Max(merged[^1].End, window.End) };
            }
            else
            {
                merged.Add(window);
            }
        }

        return merged;
    }
}
