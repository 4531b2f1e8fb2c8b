using System.Net;
using Scsp.Fhir.Client;
using Scsp.Fhir.Contract;
using Scsp.Fhir.Mirroring;
using Scsp.Records.Facts;

namespace Scsp.Fhir.Writing;

/// <summary>One way to send a write.</summary>
/// <param name="UsesOurIds">If not, a new resource is created conditionally, and the server chooses its id.</param>
internal readonly record struct WriteForm(bool UsesOurIds, bool ClaimsProfile);

/// <summary>Finds the form in which this server takes writes, and remembers it.</summary>
internal sealed class WriteForms(Dialect dialect, Mirror mirror, FhirContract contract)
{
    public WriteForm Usual =>
        new(contract.Fhir.ClientIds && !dialect.Lacks(Feature.ClientIds), ClaimsProfile: !dialect.Lacks(Feature.Profiles));

    /// <summary>
    /// Whether a write cannot share a transaction. A server with no rollback would keep an Appointment and refuse the Slot
    /// that it names, so a Schedule or Slot goes alone until the server is seen to hold one under our id.
    /// </summary>
    public bool MustGoAlone(Write write)
    {
        var type = write.Entry.Key.Type;
        return write.IsNew && (!Usual.UsesOurIds || (type is "Schedule" or "Slot" && !HoldsOneOfOurs(type)));
    }

    /// <summary>The forms that are worth trying after the usual one was refused.</summary>
    public IEnumerable<WriteForm> Others(IReadOnlyList<Write> writes, HttpStatusCode refusal)
    {
        var usual = Usual;
        var mayBeProfile = usual.ClaimsProfile && refusal != HttpStatusCode.Forbidden && writes.Any(write => write.ClaimsProfile);
        var mayBeId = usual.UsesOurIds && writes is [{ IsNew: true }];
        if (mayBeProfile)
        {
            yield return usual with
            {
                ClaimsProfile = false,
            };
        }

        if (mayBeId)
        {
            yield return usual with
            {
                UsesOurIds = false,
            };
        }

        if (mayBeId && usual.ClaimsProfile && writes[0].ClaimsProfile)
        {
            yield return new WriteForm(UsesOurIds: false, ClaimsProfile: false);
        }
    }

    public void Adopt(WriteForm taken)
    {
        if (!taken.ClaimsProfile)
        {
            dialect.NoteLack(Feature.Profiles);
        }

        if (!taken.UsesOurIds && contract.Fhir.ClientIds)
        {
            dialect.NoteLack(Feature.ClientIds);
        }
    }

    private bool HoldsOneOfOurs(string type) =>
        mirror.All<Fact>().Any(fact => fact.Key.Type == type && fact.OurId == fact.Key.Id);
}
