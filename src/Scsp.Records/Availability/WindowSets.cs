using Scsp.Core.Time;

namespace Scsp.Records.Availability;

internal static class WindowSets
{
    /// <summary>What is left of a window once others are taken out of it.</summary>
    public static IEnumerable<Window> Without(this Window window, IEnumerable<Window> others)
    {
        var from = window.Start;
        foreach (var other in Window.Merge(others.Where(window.Overlaps)))
        {
            if (other.Start > from)
            {
                yield return new Window(from, other.Start);
            }

            from = other.End;
        }

        if (from < window.End)
        {
            yield return new Window(from, window.End);
        }
    }

    /// <summary>The time that is in both.</summary>
    public static IReadOnlyList<Window> SharedWith(this IReadOnlyList<Window> these, IReadOnlyList<Window> those) =>
        Window.Merge(
            these.SelectMany(
                _ => those,
                (one, other) => new Window(Moment.Max(one.Start, other.Start), Moment.Min(one.End, other.End))
            )
        );
}
