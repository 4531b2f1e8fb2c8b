using Scsp.Fhir.Contract;
using Scsp.Records.Facts;
using Scsp.Records.Revising;

namespace Scsp.Fhir.Mirroring;

/// <summary>Whose time a move takes: its theatre, its team by each of their roles, its equipment and its patient.</summary>
internal sealed class MoveHolders(Mirror mirror, FhirContract contract)
{
    public HashSet<ResourceKey> Of(IEnumerable<Move> moves) => WithRoles(moves.SelectMany(NamedBy).OfType<ResourceKey>());

    public HashSet<ResourceKey> WithRoles(IEnumerable<ResourceKey> holders)
    {
        var named = holders.Where(key => !key.IsAlias).ToHashSet();
        var roles = mirror.All<RoleFact>().ToList();
        named.UnionWith([.. roles.Where(role => named.Contains(role.Key)).Select(role => role.Practitioner)]);
        named.UnionWith([.. roles.Where(role => named.Contains(role.Practitioner)).Select(role => role.Key)]);
        return named;
    }

    private IEnumerable<ResourceKey?> NamedBy(Move move) =>
        [
            move.To.Theatre is { } theatre ? new ResourceKey("Location", theatre.Value) : null,
            move.To.Surgeon is { } surgeon ? new ResourceKey("Practitioner", surgeon.Value) : null,
            move.File.Order.Patient,
            .. move.Resources.Select(resource => ResourceKey.From(resource.Value, contract.Base)),
            .. move.From?.Appointment.Participants.Where(party => party.IsPractitioner).Select(party => party.Actor) ?? [],
        ];
}
