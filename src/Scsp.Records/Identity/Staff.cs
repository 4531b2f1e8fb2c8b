using Scsp.Core.Model;
using Scsp.Core.Time;
using Scsp.Records.Facts;
using Scsp.Records.Settings;

namespace Scsp.Records.Identity;

/// <summary>
/// Who is who. A surgeon is a Practitioner, however many roles they have and whichever of them a reference names.
/// </summary>
internal sealed class Staff
{
    private const string UnnamedPrefix = "unnamed:";

    private readonly FactSet _facts;
    private readonly Conventions _conventions;
    private readonly Sites _sites;
    private readonly Moment _now;
    private readonly ILookup<SurgeonId, RoleFact> _allRoles;
    private readonly Dictionary<string, IReadOnlyList<SurgeonId>> _bySpecialty = [];
    private readonly Dictionary<ResourceKey, SurgeonId?> _surgeonBehind = [];

    public Staff(FactSet facts, Conventions conventions, Sites sites, Moment now)
    {
        _facts = facts;
        _conventions = conventions;
        _sites = sites;
        _now = now;
        var roles = facts.All<RoleFact>().OrderBy(role => role.Key.Id, StringComparer.Ordinal).ToList();
        _allRoles = roles.ToLookup(HolderOf);
        Roles = roles.Where(role => WhyLeftOut(role) is null).ToLookup(HolderOf);
    }

    /// <summary>The roles in which each doctor may be given work here.</summary>
    public ILookup<SurgeonId, RoleFact> Roles { get; }

    public IEnumerable<SurgeonId> Surgeons => Roles.Select(roles => roles.Key).Where(IsSurgeon);

    /// <summary>Those whom we schedule as anaesthetists, which is nobody unless the hospital has asked for it.</summary>
    public IEnumerable<SurgeonId> Anaesthetists => Roles.Select(roles => roles.Key).Where(IsAnaesthetist);

    private HashSet<SurgeonId> AllSurgeons =>
        field ??= [.. Roles.Where(roles => roles.Any(IsSurgical)).Select(roles => roles.Key)];

    public static ResourceId AsResource(SurgeonId anaesthetist) => new($"Practitioner/{anaesthetist}");

    public static ResourceKey KeyOf(SurgeonId person) => new("Practitioner", person.Value);

    /// <summary>
    /// Whoever has one theatre's list on one day, where the bookings do not say. Such a list stays in one piece.
    /// </summary>
    public static SurgeonId Unnamed(TheatreId theatre, DateOnly date) => new($"{UnnamedPrefix}{theatre}:{date:O}");

    public static bool IsUnnamed(SurgeonId? person) => person?.Value.StartsWith(UnnamedPrefix, StringComparison.Ordinal) == true;

    /// <summary>Why we give no work to a role; null if we may.</summary>
    public string? WhyLeftOut(RoleFact role) =>
        role switch
        {
            { IsActive: false } => "the role is not active",
            _ when role.Period.End <= _now => "the role has ended",
            _ when IsDeactivated(HolderOf(role)) => "the Practitioner is not active",
            { OtherProfession: { } code } => $"its code ({code}) is not a doctor's",
            { Practitioner.IsAlias: true } => "its Practitioner cannot be found",
            _ when _sites.Of(role.Places) is [_, ..] sites && !sites.Intersect(_sites.Ours).Any() => "it is at another site",
            _ => null,
        };

    /// <summary>The anaesthetist or piece of equipment that a participant is, if it is one that we schedule.</summary>
    public ResourceId? ResourceOf(Participant party)
    {
        if (_facts.LastKnown(party.Actor) is DeviceFact)
        {
            return new ResourceId($"{party.Actor}");
        }

        return PersonOf(party.Actor) is { } person && IsAnaesthetist(person) ? AsResource(person) : null;
    }

    /// <summary>
    /// The person behind a reference to a Practitioner or a role. A role that cannot be read is still somebody.
    /// </summary>
    public SurgeonId? PersonOf(ResourceKey actor) =>
        actor.Type switch
        {
            "Practitioner" => new SurgeonId(actor.Id),
            "PractitionerRole" when _facts.LastKnown(actor) is RoleFact role => HolderOf(role),
            "PractitionerRole" => new SurgeonId(actor.IsAlias ? actor.Id : Alias.OfStranger($"{actor}")),
            _ => null,
        };

    public string NameOf(SurgeonId id) =>
        _allRoles[id].Select(role => role.Name).FirstOrDefault(name => name is not null)
        ?? _facts.Find<PersonFact>(KeyOf(id))?.Name
        ?? (Alias.Is(id.Value) ? "the surgeon on the booking" : id.Value);

    public IEnumerable<RoleFact> AllRolesOf(SurgeonId id) => _allRoles[id];

    public bool IsSurgeon(SurgeonId id) => AllSurgeons.Contains(id);

    public bool IsAnaesthetist(SurgeonId id) => _conventions.Limits.ScheduleAnaesthetists && Roles.Contains(id) && !IsSurgeon(id);

    /// <summary>The record gives them no role, so all that we know of them is what they are booked for.</summary>
    public bool IsKnownOnlyFromBookings(SurgeonId id) => !_allRoles.Contains(id);

    /// <summary>The record says that they no longer work here.</summary>
    public bool HasLeft(SurgeonId id) =>
        IsDeactivated(id) || (_allRoles.Contains(id) && _allRoles[id].All(role => !role.IsActive || role.Period.End <= _now));

    /// <summary>Empty if they may work anywhere.</summary>
    public IReadOnlyList<SiteId> SitesOf(SurgeonId id) =>
        [.. Roles[id].SelectMany(role => _sites.Of(role.Places)).Distinct()];

    public Codes SpecialtiesOf(IEnumerable<SurgeonId> surgeons) =>
        Codes.Union(surgeons.SelectMany(id => Roles[id]).Select(role => role.Specialties));

    /// <summary>Those whom an order names, or else every surgeon of its specialty.</summary>
    public IReadOnlyList<SurgeonId> WhoMayOperate(OrderFact order)
    {
        if (order.Performers is null)
        {
            return OfSpecialty(order.Specialty);
        }

        List<SurgeonId> surgeons = [];
        foreach (var actor in order.Performers)
        {
            if (SurgeonBehind(actor) is { } surgeon && !surgeons.Contains(surgeon))
            {
                surgeons.Add(surgeon);
            }
        }

        // Where the record keeps no roles, the order's word is all that there is.
        return surgeons.Count > 0
            ? surgeons
            : [.. order.Performers.Select(WorkingPersonOf).OfType<SurgeonId>().Distinct().Where(IsActiveWithoutRole)];
    }

    public IReadOnlyList<SurgeonId> OfSpecialty(Codes specialty)
    {
        if (!_bySpecialty.TryGetValue(specialty.Text, out var all))
        {
            var qualified = Roles.Where(roles => roles.Any(role => role.Specialties.Matches(specialty)));
            _bySpecialty[specialty.Text] = all = [.. qualified.Select(roles => roles.Key).Where(id => !IsAnaesthetist(id))];
        }

        return all;
    }

    // Thousands of waiting orders name the same few dozen people.
    private SurgeonId? SurgeonBehind(ResourceKey actor)
    {
        if (!_surgeonBehind.TryGetValue(actor, out var surgeon))
        {
            _surgeonBehind[actor] = surgeon = WorkingPersonOf(actor) is { } person && IsSurgeon(person) ? person : null;
        }

        return surgeon;
    }

    private SurgeonId? WorkingPersonOf(ResourceKey actor) =>
        _facts.Find<RoleFact>(actor) is { } role && WhyLeftOut(role) is not null ? null : PersonOf(actor);

    private bool IsActiveWithoutRole(SurgeonId id) =>
        IsKnownOnlyFromBookings(id) && _facts.Find<PersonFact>(KeyOf(id)) is { IsActive: true };

    private SurgeonId HolderOf(RoleFact role) =>
        new((_facts.LastKnown(role.Practitioner) as RoleFact)?.Practitioner.Id ?? role.Practitioner.Id);

    private bool IsDeactivated(SurgeonId id) => _facts.Find<PersonFact>(KeyOf(id)) is { IsActive: false };

    private bool IsSurgical(RoleFact role) => !_conventions.Anaesthetics.Matches(role.Specialties);
}
