using System.Text.Json;
using Hl7.Fhir.Model;
using Scsp.Core.Limits;
using Scsp.Core.Model;
using Scsp.Core.Time;
using Scsp.Fhir.Contract;
using Scsp.Records.Facts;
using Scsp.Records.Reading;
using Scsp.Records.Revising;
using FhirList = Hl7.Fhir.Model.List;

namespace Scsp.Fhir.Writing;

/// <summary>Keeps one List for each ward, of the patients whom it should expect from theatre (the paper's section 7).</summary>
internal sealed class WardEntries(HospitalView view)
{
    private readonly HospitalCalendar _calendar = view.Snapshot.Hospital.Calendar;

    /// <summary>The code of a ward's List, which is the same at every site.</summary>
    public static string CodeOf(ResourceId beds) => beds.Value.Split('@')[0];
    /// <param name="changed">The bookings that will no longer be as published.</param>
    public IEnumerable<WriteEntry> For(IReadOnlyList<Move> changed)
    {
        var moved = changed.Select(move => move.Case.Id).ToHashSet();
        var placed = changed
            .Where(move => move.HoldsTime && IsPlanned(move))
            .Select(move => move.To.For(move.Case.Id))
            .OfType<Booking>();
        var plan = new Plan([.. view.Snapshot.Published.Bookings.Where(booking => !moved.Contains(booking.Case)), .. placed]);
        return WardForecast.Of(view.Snapshot, plan).Select(For).OfType<WriteEntry>();
    }

    // Wards hear of the days that the cycle plans, and not of the weeks ahead.
    private bool IsPlanned(Move move) =>
        view.Snapshot.MustTreat(move.Case.Id) || (move.AnswerBy is null && view.Snapshot.Find(move.Case.Id) is not null);

    private WriteEntry? For(WardForecast forecast)
    {
        var id = StableId.Of("ward", forecast.Ward.Id.Value);
        var known = view.Record.Facts.All<Fact>().FirstOrDefault(fact => fact.OurId == id);
        List<ExpectedStay> stays =
        [
            .. forecast.Arrivals.Select(arrival => new ExpectedStay(
                CaseFile.KeyOf(arrival.Case),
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
                    Code = new CodeableConcept($"{Naming.Base}/CodeSystem/ward", CodeOf(forecast.Ward.Id)),
                    DateElement = new FhirDateTime(_calendar.Local(view.Snapshot.Now)),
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
                        new FhirDateTime(_calendar.Local(stay.Time.Start)),
                        new FhirDateTime(_calendar.Local(stay.Time.End))
                    )
                ),
            ],
            Flag = new CodeableConcept($"{Naming.Base}/CodeSystem/arrival-stage", stay.Stage!),
            Item = new ResourceReference($"{stay.Order}"),
        };
}
