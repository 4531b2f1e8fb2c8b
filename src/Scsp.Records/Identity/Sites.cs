using Scsp.Core.Model;
using Scsp.Records.Facts;
using Scsp.Records.Settings;

namespace Scsp.Records.Identity;

/// <summary>Which hospital or campus each theatre, person and order belongs to, where one record holds several.</summary>
internal sealed class Sites
{
    private const int DeepestNesting = 20;

    private readonly FactSet _facts;
    private readonly Dictionary<ResourceKey, SiteId> _ofTheatre = [];
    private readonly Dictionary<SiteId, string> _names = [];

    /// <summary>For each place and organisation, the sites of the theatres within it.</summary>
    private readonly ILookup<ResourceKey, SiteId> _within;

    private Sites(FactSet facts, Conventions conventions)
    {
        _facts = facts;
        var theatres = facts
            .AllKnown.OfType<LocationFact>()
            .Where(place => place is TheatreFact || place.Exclusion == TheatreExclusion.NotOurs)
            .ToList();
        foreach (var (theatre, site) in Assign(theatres, conventions))
        {
            _ofTheatre[theatre] = new SiteId(site.Id);
            _names[new SiteId(site.Id)] = (facts.LastKnown(site) as LocationFact)?.Name ?? $"{site}";
        }

        if (_names.Count < 2)
        {
            _ofTheatre.Clear();
        }

        _within = _ofTheatre
            .SelectMany(entry => Around(entry.Key), (entry, place) => (place, entry.Value))
            .Distinct()
            .ToLookup(entry => entry.place, entry => entry.Value);
    }

    /// <summary>The sites of our theatres. Empty unless the record holds more than one site.</summary>
    public IReadOnlyList<SiteId> Ours { get; private set; } = [];

    /// <summary>Finds the sites, and leaves as theatres only the Locations that are rooms and are ours.</summary>
    public static Sites Settle(FactSet facts, Conventions conventions)
    {
        var candidates = facts.AllKnown.OfType<TheatreFact>().ToList();
        var containers = candidates.SelectMany(theatre => Lineage(theatre.Key, facts).Skip(1)).ToHashSet();
        foreach (var group in candidates.Where(theatre => containers.Contains(theatre.Key) && !conventions.Names(theatre.Key)))
        {
            facts.Replace(Excluded(group, TheatreExclusion.Group));
        }

        var sites = new Sites(facts, conventions);
        foreach (var theatre in facts.AllKnown.OfType<TheatreFact>().Where(each => !sites.IsOurs(each, conventions)).ToList())
        {
            facts.Replace(Excluded(theatre, TheatreExclusion.NotOurs));
        }

        var ours = sites._ofTheatre.Where(entry => facts.LastKnown(entry.Key) is TheatreFact).Select(entry => entry.Value);
        sites.Ours = [.. ours.Distinct().OrderBy(site => site.Value, StringComparer.Ordinal)];
        return sites;
    }

    public string NameOf(SiteId site) => _names.GetValueOrDefault(site, site.Value);

    public SiteId? Of(TheatreId? theatre) =>
        theatre is { } id && _ofTheatre.TryGetValue(new("Location", id.Value), out var site) ? site : null;

    /// <summary>The sites that some places point to. Locations count before organisations. Empty if they tell nothing.</summary>
    public IReadOnlyList<SiteId> Of(IReadOnlyList<ResourceKey> places)
    {
        if (_ofTheatre.Count == 0)
        {
            return [];
        }

        var known = places.Where(place => Nearest(place).Any()).ToList();
        var telling = known.Exists(place => place.Type == "Location") ? known.Where(place => place.Type == "Location") : known;
        return [.. telling.SelectMany(Nearest).Distinct().OrderBy(site => site.Value, StringComparer.Ordinal)];
    }

    /// <summary>Whether a theatre is part of, or is run by, whatever has an id.</summary>
    public bool IsWithin(TheatreId theatre, string id) => Around(new("Location", theatre.Value)).Any(place => place.Id == id);

    /// <summary>The site whose beds and staffing a case counts against. Null where all our theatres share one pool.</summary>
    public SiteId? PoolFor(SiteId? site) => Ours.Count > 1 ? site ?? Ours[0] : null;

    private static LocationFact Excluded(TheatreFact theatre, TheatreExclusion reason) =>
        new(theatre.Name)
        {
            Key = theatre.Key,
            PartOf = theatre.PartOf,
            Organization = theatre.Organization,
            Kind = theatre.Kind,
            Exclusion = reason,
        };

    /// <summary>A place, and then each that it is part of.</summary>
    private static IEnumerable<ResourceKey> Lineage(ResourceKey place, FactSet facts)
    {
        HashSet<ResourceKey> seen = [];
        for (ResourceKey? next = place; next is { } key && seen.Add(key) && seen.Count <= DeepestNesting;)
        {
            yield return key;
            next = (facts.LastKnown(key) as LocationFact)?.PartOf;
        }
    }

    private bool IsOurs(TheatreFact theatre, Conventions conventions) =>
        conventions.SiteIds.Count == 0
        || conventions.Names(theatre.Key)
        || Around(theatre.Key).Any(place => conventions.SiteIds.Contains(place.Id));

    private IEnumerable<SiteId> Nearest(ResourceKey place) =>
        Around(place).Select(outer => _within[outer]).FirstOrDefault(sites => sites.Any()) ?? [];

    /// <summary>A place's lineage, and then the organisations that manage any of it.</summary>
    private IEnumerable<ResourceKey> Around(ResourceKey place) => Lineage(place, _facts).Concat(Organizations(place));

    private IEnumerable<ResourceKey> Organizations(ResourceKey place) =>
        Lineage(place, _facts).Select(key => (_facts.LastKnown(key) as LocationFact)?.Organization).OfType<ResourceKey>();

    // A place that is called a site is one. Else the outermost place is, unless several organisations run theatres in it.
    private IEnumerable<(ResourceKey Theatre, ResourceKey Site)> Assign(List<LocationFact> theatres, Conventions conventions)
    {
        var clues = theatres.ConvertAll(theatre => CluesTo(theatre, conventions));
        foreach (var clue in clues)
        {
            var managers = clues.Where(other => other.Outermost == clue.Outermost).Select(other => other.Manager);
            var isShared = managers.OfType<ResourceKey>().Distinct().Count() > 1;
            var managed = clues
                .Where(other => clue.Manager is not null && other.Manager == clue.Manager && !isShared)
                .Select(other => other.Stated ?? other.Outermost)
                .OfType<ResourceKey>()
                .Distinct()
                .ToList();
            var byManager = managed is [var only] ? only : clue.Manager;
            if ((clue.Stated ?? (isShared ? null : clue.Outermost) ?? byManager) is { } site)
            {
                yield return (clue.Theatre, site);
            }
        }
    }

    private SiteClues CluesTo(LocationFact theatre, Conventions conventions)
    {
        PlaceKind KindOf(ResourceKey key) => (_facts.LastKnown(key) as LocationFact)?.Kind ?? PlaceKind.Unstated;

        var stated = Around(theatre.Key).Where(key => conventions.SiteIds.Contains(key.Id));
        var outer = Lineage(theatre.Key, _facts).Skip(1).ToList();
        var mayBeSites = outer.Where(key => KindOf(key) != PlaceKind.Indoors);
        return new SiteClues(
            theatre.Key,
            Stated: stated.Concat(outer.Where(key => KindOf(key) == PlaceKind.Site)).Cast<ResourceKey?>().FirstOrDefault(),
            Outermost: mayBeSites.Cast<ResourceKey?>().LastOrDefault(),
            Manager: Organizations(theatre.Key).Cast<ResourceKey?>().FirstOrDefault()
        );
    }

    private sealed record SiteClues(ResourceKey Theatre, ResourceKey? Stated, ResourceKey? Outermost, ResourceKey? Manager);
}
