using System.Text.Json;
using Hl7.Fhir.Model;
using Scsp.Core.Limits;
using Scsp.Core.Model;
using Scsp.Fhir.Contract;
using Scsp.Fhir.Mirroring;
using Scsp.Records.Facts;
using Scsp.Records.Revising;
using FhirList = Hl7.Fhir.Model.List;

namespace Scsp.Fhir.Writing;

/// <summary>Keeps one List for each ward, of the patients whom it should expect from theatre (the paper's section 7).</summary>
internal sealed class WardEntries(Mirror mirror, FhirContract contract, Snapshot snapshot)
{
    /// <param name="changed">The bookings that will no longer be as published.</param>
    public IEnumerable<WriteEntry> For(IReadOnlyList<Move> changed)
    {
        var moved = changed.Select(move => move.Case.Id).ToHashSet();
        var placed = changed.Where(move => move.HoldsTime).Select(move => move.To.For(move.Case.Id)).OfType<Booking>();
        var plan = new Plan([.. snapshot.Published.Bookings.Where(booking => !moved.Contains(booking.Case)), .. placed]);
        return WardForecast.Of(snapshot, plan).Select(For).OfType<WriteEntry>();
    }

    private WriteEntry? For(WardForecast forecast)
    {
        var id = StableId.Of("ward", forecast.Ward.Id.Value);
        var known = mirror
            .Copies.Values.Where(copy => !copy.IsDeleted)
            .Select(copy => copy.Fact)
            .FirstOrDefault(fact => fact?.OurId == id);
        List<ExpectedStay> stays =
        [
            .. forecast.Arrivals.Select(arrival => new ExpectedStay(
                new ResourceKey("ServiceRequest", arrival.Case.Value),
                arrival.Stay,
                JsonNamingPolicy.KebabCaseLower.ConvertName($"{arrival.Stage}")
            )),
        ];
        return (known as WardListFact)?.Stays.SequenceEqual(stays) == true
            ? null
            : WriteEntry.Ours(
                id,
                known,
                new FhirList
                {
                    Meta = new Meta { Profile = [Naming.Definition("scsp-ward-arrivals")] },
                    Status = FhirList.ListStatus.Current,
                    Mode = ListMode.Working,
                    Title = $"{forecast.Ward.Name}: expected from theatre",
                    Code = new CodeableConcept($"{Naming.Base}/CodeSystem/ward", forecast.Ward.Id.Value),
                    DateElement = new FhirDateTime(contract.Calendar.Local(snapshot.Now)),
                    Entry = stays.ConvertAll(Describe),
                }
            );
    }

    private FhirList.EntryComponent Describe(ExpectedStay stay) =>
        new()
        {
            Extension =
            [
                new Extension(
                    Naming.Definition("expected-stay"),
                    new Period(
                        new FhirDateTime(contract.Calendar.Local(stay.Time.Start)),
                        new FhirDateTime(contract.Calendar.Local(stay.Time.End))
                    )
                ),
            ],
            Flag = new CodeableConcept($"{Naming.Base}/CodeSystem/arrival-stage", stay.Stage!),
            Item = new ResourceReference($"{stay.Order}"),
        };
}
