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
    }

    public HospitalCalendar Calendar { get; }

    public IReadOnlyList<Theatre> Theatres { get; }

    public IReadOnlyList<Surgeon> Surgeons { get; }

    /// <summary>Empty unless the hospital has set limits.</summary>
    public IReadOnlyList<Resource> Resources { get; }

    public Theatre? Find(TheatreId id) => _theatres.GetValueOrDefault(id);

    public Surgeon? Find(SurgeonId id) => _surgeons.GetValueOrDefault(id);

    public Resource? Find(ResourceId id) => _resources.GetValueOrDefault(id);

    public string NameOf(ResourceId id) => Find(id)?.Name ?? id.Value;

    public string NameOf(TheatreId id) => Find(id)?.Name ?? id.Value;

    public string NameOf(SurgeonId id) => Find(id)?.Name ?? id.Value;

    /// <summary>The theatres that are equipped for a case, in use or not.</summary>
    public IReadOnlyList<Theatre> TheatresFor(Case @case) =>
        @case.Specialty is { } specialty
            ? _equipped.GetOrAdd(specialty, static (needed, all) => [.. all.Where(theatre => theatre.Takes(needed))], Theatres)
            : Theatres;

    /// <summary>The surgeons who may operate on a case, available or not.</summary>
    public IEnumerable<Surgeon> SurgeonsFor(Case @case) => @case.Surgeons.Select(Find).OfType<Surgeon>();
}
