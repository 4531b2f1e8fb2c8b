using Scsp.Core.Time;

namespace Scsp.Core.Model;

internal sealed record Theatre(TheatreId Id, string Name)
{
    /// <summary>What the theatre is equipped for; null when it takes any specialty.</summary>
    public IReadOnlySet<Specialty>? Specialties { get; init; }

    /// <summary>Offered to non-electives first (Algorithm 1).</summary>
    public bool Reserved { get; init; }

    /// <summary>When it is out of use. No case may hold it then.</summary>
    public IReadOnlyList<Window> Closed { get; init; } = [];

    /// <summary>Null if it is not known, in which case it serves every site.</summary>
    public SiteId? Site { get; init; }

    /// <summary>Its own opening hours, sorted and separate, outside which time is overtime. Null for the hospital's.</summary>
    public IReadOnlyList<Window>? Hours { get; init; }

    /// <summary>
    /// Sorted, separate windows in which a setup may begin. As with a surgeon, a case may run on past one's end.
    /// </summary>
    public IReadOnlyList<Window> Available { get; init; } = [Window.Always];

    /// <summary>In order of start.</summary>
    public IReadOnlyList<Session> Sessions { get; init; } = [];

    /// <summary>A case of no stated specialty may go anywhere.</summary>
    public bool Takes(Specialty? specialty) => specialty is not { } needed || Specialties?.Contains(needed) != false;

    /// <summary>Whether it is equipped for every part of a case, or counts as such because people chose it.</summary>
    public bool IsEquippedFor(Case @case) =>
        Id == @case.ChosenTheatre
        || (Takes(@case.Specialty) && (@case.OtherSpecialties.Count == 0 || @case.OtherSpecialties.All(part => Takes(part))));

    /// <summary>The site at which a case would be if it were done here.</summary>
    public SiteId? SiteFor(Case @case) => Id == @case.ChosenTheatre ? @case.Site : Site ?? @case.Site;

    /// <summary>Whether it is equipped for a case, and where the patient is.</summary>
    public bool Suits(Case @case) => IsEquippedFor(@case) && (@case.Site is null || SiteFor(@case) == @case.Site);

    /// <summary>The sessions that are other people's and have not been released.</summary>
    public IEnumerable<Session> SessionsClosedTo(Case @case, SurgeonId surgeon, Moment now) =>
        Id == @case.ChosenTheatre ? [] : Sessions.Where(session => now < session.Release && !session.BelongsTo(@case, surgeon));

    /// <summary>Its opening hours on one day, in order. Hours from the night into the morning are the next day's.</summary>
    public IReadOnlyList<Window> HoursOn(TheatreDay day)
    {
        if (Hours is null)
        {
            return [day.Open];
        }

        bool IsTomorrows(Window hours) => hours.Start > day.Open.End && hours.End > day.Span.End;
        return [.. Hours.Where(hours => hours.Overlaps(day.Span) && !IsTomorrows(hours)).Select(day.Span.Intersect)];
    }

    /// <summary>From its first opening on a day to its last closing. It is empty if the theatre does not open that day.</summary>
    public Window OpenOn(TheatreDay day) =>
        HoursOn(day) is [var first, ..] hours ? new(first.Start, hours[^1].End) : new(day.Span.Start, day.Span.Start);
}
