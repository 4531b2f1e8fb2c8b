namespace Scsp.Core.Time;

/// <summary>One day's lists. A night belongs to the day before it, so surgery across midnight stays on its own list.</summary>
/// <param name="Span">From the start of day, an hour before opening, to the next start of day.</param>
/// <param name="Open">Opening hours. Time held outside them is overtime.</param>
internal readonly record struct TheatreDay(DateOnly Date, Window Span, Window Open);
