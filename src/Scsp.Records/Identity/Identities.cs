using Scsp.Records.Facts;

namespace Scsp.Records.Identity;

/// <summary>Works out who and what each reference means, so that one person or place has one key however it was named.</summary>
internal sealed class Identities
{
    private readonly FactSet _facts;
    private readonly ILookup<string, ResourceKey> _byAlias;
    private readonly Dictionary<ResourceKey, ResourceKey> _samePerson = [];

    private Identities(FactSet facts)
    {
        _facts = facts;
        _byAlias = facts
            .All<Fact>()
            .Where(fact => fact.Aliases.Count > 0)
            .SelectMany(fact => fact.Aliases, (fact, alias) => (alias, fact.Key))
            .ToLookup(entry => entry.alias, entry => entry.Key);
        foreach (var patient in facts.All<PatientFact>())
        {
            foreach (var other in patient.Links)
            {
                Join(patient.Key, Find(other));
            }
        }
    }

    /// <summary>Rewrites each reference that can be resolved. One that cannot keeps its alias, and is still someone.</summary>
    public static void Resolve(FactSet facts)
    {
        var identities = new Identities(facts);
        foreach (var fact in facts.AllKnown.Select(identities.Resolved).OfType<Fact>().ToList())
        {
            facts.Replace(fact);
        }
    }

    /// <returns>Null if the fact has nothing to resolve.</returns>
    private Fact? Resolved(Fact fact) =>
        fact switch
        {
            AppointmentFact booking when MayChange([.. booking.Orders, .. booking.Participants.Select(party => party.Actor)]) =>
                booking with
                {
                    Orders = Find(booking.Orders),
                    Participants = [.. booking.Participants.Select(party => party with { Actor = Find(party.Actor) })],
                },
            OrderFact order when MayChange(order) => order with
            {
                Patient = Find(order.Patient),
                Performers = order.Performers is null ? null : Find(order.Performers),
                BasedOn = Find(order.BasedOn),
                Places = Find(order.Places),
            },
            ProgressFact progress => progress with
            {
                Appointments = Find(progress.Appointments),
                Orders = Find(progress.Orders),
                Location = progress.Location is { } place ? Find(place) : null,
                Performers = Find(progress.Performers),
                Team = Find(progress.Team),
                Patient = progress.Patient is { } patient ? Find(patient) : null,
            },
            RoleFact role => role with { Practitioner = Find(role.Practitioner), Places = Find(role.Places) },
            ScheduleFact schedule when MayChange(schedule.Actors) => schedule with { Actors = Find(schedule.Actors) },
            ServiceFact service => service with { Locations = Find(service.Locations) },
            LocationFact { PartOf: { IsAlias: true } parent } place => place with { PartOf = Find(parent) },
            AlertFact alert => alert with { Patient = Find(alert.Patient) },
            PatientFact { HasDied: true } patient when Find(patient.Key) is var person && person != patient.Key =>
                (_facts.Find<PatientFact>(person) ?? patient) with { Key = person, HasDied = true },
            _ => null,
        };

    private bool MayChange(OrderFact order) =>
        MayChange(order.Patient) || MayChange(order.Performers ?? []) || MayChange(order.BasedOn) || MayChange(order.Places);

    private bool MayChange(IReadOnlyList<ResourceKey> keys) => keys.Count > 0 && keys.Any(MayChange);

    private bool MayChange(ResourceKey key) => key.IsAlias || _samePerson.ContainsKey(key);

    private List<ResourceKey> Find(IEnumerable<ResourceKey> keys) => [.. keys.Select(Find).Distinct()];

    private ResourceKey Find(ResourceKey key)
    {
        // An alias that two entries answer to could be either, so it is neither.
        if (key.IsAlias && _byAlias[key.Id].Where(known => MayBe(key.Type, known.Type)).ToList() is [_, ..] candidates)
        {
            var distinct = candidates.Select(PersonOf).DistinctBy(WithoutRole).ToList();
            key = distinct is [var only] ? only : key;
        }

        return PersonOf(key);
    }

    private static bool MayBe(string named, string known) =>
        named == known || named == Alias.AnyType || (named, known) is ("Practitioner", "PractitionerRole");

    private ResourceKey WithoutRole(ResourceKey key) => _facts.Find<RoleFact>(key)?.Practitioner ?? key;

    private ResourceKey PersonOf(ResourceKey key) => _samePerson.TryGetValue(key, out var other) ? PersonOf(other) : key;

    // The first in order stands for all, whichever way the links point.
    private void Join(ResourceKey one, ResourceKey other)
    {
        var inOrder = new[] { PersonOf(one), PersonOf(other) }
            .OrderBy(key => key.IsAlias)
            .ThenBy(key => key.Id, StringComparer.Ordinal)
            .ToList();
        if (inOrder[0] != inOrder[1])
        {
            _samePerson[inOrder[1]] = inOrder[0];
        }
    }
}
