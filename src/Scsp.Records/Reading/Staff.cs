using Scsp.Core.Model;
using Scsp.Records.Facts;
using Scsp.Records.Settings;

namespace Scsp.Records.Reading;

/// <summary>Who is who. A surgeon is a Practitioner, however many roles they have and whichever of them a reference names.</summary>
internal sealed class Staff(FactSet facts, Conventions conventions)
{
    private readonly Dictionary<string, IReadOnlyList<SurgeonId>> _bySpecialty = [];

    /// <summary>Each surgeon's active roles.</summary>
    public ILookup<SurgeonId, RoleFact> Roles { get; } =
        facts
            .All<RoleFact>()
            .Where(role => role.IsActive)
            .OrderBy(role => role.Key.Id, StringComparer.Ordinal)
            .ToLookup(role => new SurgeonId(role.Practitioner.Id));

    /// <summary>Those whom we schedule as anaesthetists, which is nobody unless the hospital has asked for it.</summary>
    public IEnumerable<SurgeonId> Anaesthetists => Roles.Select(roles => roles.Key).Where(IsAnaesthetist);

    public static ResourceId AsResource(SurgeonId anaesthetist) => new($"Practitioner/{anaesthetist}");

    /// <summary>The anaesthetist or piece of equipment that a participant is, if it is one that we schedule.</summary>
    public ResourceId? ResourceOf(Participant party) =>
        facts.LastKnown(party.Actor) is DeviceFact ? new ResourceId($"{party.Actor}")
        : conventions.Limits.ScheduleAnaesthetists
        && PersonOf(party.Actor) is { } person
        && (IsAnaesthetist(person) || conventions.Anaesthetist.Matches(party.Types))
            ? AsResource(person)
        : null;

    /// <summary>The person behind a reference to a Practitioner or a PractitionerRole.</summary>
    public SurgeonId? PersonOf(ResourceKey actor) =>
        actor.Type switch
        {
            "Practitioner" => new SurgeonId(actor.Id),
            "PractitionerRole" when facts.LastKnown(actor) is RoleFact role => new SurgeonId(role.Practitioner.Id),
            _ => null,
        };

    public string NameOf(SurgeonId id) =>
        Roles[id].Select(role => role.Name).FirstOrDefault(name => name is not null)
        ?? facts.Find<PersonFact>(new("Practitioner", id.Value))?.Name
        ?? id.Value;

    public bool IsSurgeon(SurgeonId id) => Roles[id].Any(role => !conventions.Anaesthetics.Matches(role.Specialties));

    public bool IsAnaesthetist(SurgeonId id) => conventions.Limits.ScheduleAnaesthetists && Roles.Contains(id) && !IsSurgeon(id);

    public Codes SpecialtiesOf(IEnumerable<SurgeonId> surgeons) =>
        Codes.Union(surgeons.SelectMany(id => Roles[id]).Select(role => role.Specialties));

    /// <summary>Those whom the order names, or else every surgeon of its specialty.</summary>
    public IReadOnlyList<SurgeonId> WhoMayOperate(OrderFact order)
    {
        if (order.Performers is { } named)
        {
            return
            [
                .. named
                    .Where(actor => facts.Find<RoleFact>(actor)?.IsActive != false)
                    .Select(PersonOf)
                    .OfType<SurgeonId>()
                    .Where(IsSurgeon)
                    .Distinct(),
            ];
        }

        if (!_bySpecialty.TryGetValue(order.Specialty.Text, out var all))
        {
            _bySpecialty[order.Specialty.Text] = all = [
                .. Roles
                    .Where(roles => !IsAnaesthetist(roles.Key) && roles.Any(role => role.Specialties.Matches(order.Specialty)))
                    .Select(roles => roles.Key),
            ];
        }

        return all;
    }

    /// <summary>The participants who could be a booking's surgeon. More than one is an ambiguity.</summary>
    public List<Participant> SurgeonsIn(AppointmentFact appointment, OrderFact order)
    {
        var people = appointment.Participants.Where(party => PersonOf(party.Actor) is not null).ToList();
        var typed = people.FindAll(party => conventions.Surgeon.Matches(party.Types));
        var found = (typed.Count > 0 ? typed : people.Where(MayBeSurgeon)).DistinctBy(party => PersonOf(party.Actor)).ToList();
        return
            found.Count > 1 && found.FindAll(party => WhoMayOperate(order).Contains(PersonOf(party.Actor)!.Value)) is [var only]
            ? [only]
            : found;

        bool MayBeSurgeon(Participant party) =>
            IsSurgeon(PersonOf(party.Actor)!.Value) && !conventions.Anaesthetist.Matches(party.Types);
    }
}
