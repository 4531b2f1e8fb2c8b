using System.Collections.Concurrent;
using Scsp.Core.Limits;
using Scsp.Core.Time;

namespace Scsp.Core.Model;

/// <summary>
/// The theatres, surgeons and resources, in order of id so that the order in which they were read decides nothing.
/// </summary>
internal sealed class Hospital
{
    private readonly Dictionary<TheatreId, Theatre> _theatres;
    private readonly Dictionary<SurgeonId, Surgeon> _surgeons;
    private readonly Dictionary<ResourceId, Resource> _resources;
    private readonly HashSet<SurgeonId> _alternating;
    private readonly ConcurrentDictionary<Specialty, Theatre[]> _equipped = [];

    public Hospital(
        HospitalCalendar calendar,
        IReadOnlyList<Theatre> theatres,
        IReadOnlyList<Surgeon> surgeons,
        IReadOnlyList<Resource>? resources = null
    )
    {
        Calendar = calendar;
        Theatres = [.. theatres.OrderBy(theatre => theatre.Id.Value, StringComparer.Ordinal)];
        Surgeons = [.. surgeons.OrderBy(surgeon => surgeon.Id.Value, StringComparer.Ordinal)];
        Resources = [.. (resources ?? []).OrderBy(resource => resource.Id.Value, StringComparer.Ordinal)];
        _resources = Resources.ToDictionary(resource => resource.Id);
        _theatres = theatres.ToDictionary(theatre => theatre.Id);
        _surgeons = surgeons.ToDictionary(surgeon => surgeon.Id);
        HasSites = theatres.Any(theatre => theatre.Site is not null);
        HasSessions = theatres.Any(theatre => theatre.Sessions.Count > 0);
        HasOwnHours = theatres.Any(theatre => theatre.Hours is not null);
        _alternating = [.. surgeons.Where(surgeon => surgeon.Alternates).Select(surgeon => surgeon.Id)];
    }

    public HospitalCalendar Calendar { get; }

    public IReadOnlyList<Theatre> Theatres { get; }

    public IReadOnlyList<Surgeon> Surgeons { get; }

    /// <summary>Empty unless the hospital has set limits.</summary>
    public IReadOnlyList<Resource> Resources { get; }

    public bool HasSites { get; }

    public bool HasSessions { get; }

    /// <summary>Whether any theatre keeps hours of its own.</summary>
    public bool HasOwnHours { get; }

    public Theatre? Find(TheatreId id) => _theatres.GetValueOrDefault(id);

    public Surgeon? Find(SurgeonId id) => _surgeons.GetValueOrDefault(id);

    public Resource? Find(ResourceId id) => _resources.GetValueOrDefault(id);

    public string NameOf(ResourceId id) => Find(id)?.Name ?? id.Value;

    public string NameOf(TheatreId id) => Find(id)?.Name ?? id.Value;

    public string NameOf(SurgeonId id) => Find(id)?.Name ?? id.Value;

    public bool Alternates(SurgeonId id) => _alternating.Count > 0 && _alternating.Contains(id);

    /// <summary>For how long a case holds its surgeon or a member of its team, given the time of its surgery.</summary>
    public Window TimeOf(SurgeonId person, Case @case, Window surgery) =>
        Alternates(person) ? surgery : new(surgery.Start - @case.Setup, surgery.End + @case.Cleanup);

    /// <summary>A window that holds the hospital's opening hours on a day, and every theatre's.</summary>
    public Window OpenOn(TheatreDay day)
    {
        var open = day.Open;
        foreach (var own in HasOwnHours ? Theatres.SelectMany(theatre => theatre.HoursOn(day)) : [])
        {
            open = new(Moment.Min(open.Start, own.Start), Moment.Max(open.End, own.End));
        }

        return open;
    }

    /// <summary>How much of a window falls inside a theatre's opening hours.</summary>
    public int OpenMinutes(TheatreId theatre, Window time) =>
        Find(theatre)?.Hours?.Sum(time.MinutesShared) ?? Calendar.OpenMinutes(time);

    /// <summary>The theatres that are equipped for a case and at its site, in use or not.</summary>
    public IReadOnlyList<Theatre> TheatresFor(Case @case)
    {
        if (@case is not { Site: null, ChosenTheatre: null, OtherSpecialties.Count: 0 })
        {
            return Suiting(@case);
        }

        return @case.Specialty is { } specialty
            ? _equipped.GetOrAdd(specialty, static (needed, all) => [.. all.Where(theatre => theatre.Takes(needed))], Theatres)
            : Theatres;
    }

    /// <summary>The surgeons who may operate on a case and work at its site, available or not.</summary>
    public IEnumerable<Surgeon> SurgeonsFor(Case @case)
    {
        for (var index = 0; index < @case.Surgeons.Count; index++)
        {
            if (Find(@case.Surgeons[index]) is { } surgeon && surgeon.WorksAt(@case.Site))
            {
                yield return surgeon;
            }
        }
    }

    private Theatre[] Suiting(Case @case) => [.. Theatres.Where(theatre => theatre.Suits(@case))];
}
