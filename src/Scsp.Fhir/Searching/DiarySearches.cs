using Scsp.Core.Time;
using Scsp.Fhir.Client;
using Scsp.Fhir.Mirroring;
using Scsp.Records.Facts;
using Scsp.Records.Settings;

namespace Scsp.Fhir.Searching;

/// <summary>The searches for whatever takes the time of a theatre, a person, a device, a ward or a patient.</summary>
internal sealed class DiarySearches(ReadingReach reach, Dialect dialect)
{
    /// <summary>How far ahead a diary is read: as far as a case can be placed, and a little more for time that passes.</summary>
    public const int Ahead = Conventions.LookAhead + (2 * Conventions.Day);

    /// <summary>How far ahead a booking is looked for, so that nobody is given a second.</summary>
    public const int FarAhead = 400 * Conventions.Day;

    private const int Year = 366 * Conventions.Day;
    private const int Month = 31 * Conventions.Day;

    /// <summary>
    /// A search finds an Appointment only by its start, so one that still runs may have begun this long before.
    /// </summary>
    private const int LongestVisit = 7 * Conventions.Day;

    private bool HasMissing => dialect.HasProved(Feature.Missing) && !dialect.Lacks(Feature.Missing);

    public static List<string> Values(IEnumerable<ResourceKey> keys) =>
        [.. keys.Where(key => !key.IsAlias).Select(key => $"{key}").Distinct().Order(StringComparer.Ordinal)];

    /// <summary>A search of a diary, reaching at least as far ahead as a moment.</summary>
    public FhirSearch Until(FhirSearch search, Moment end) =>
        search.Starts is { } starts && starts.End == reach.Now + Ahead && starts.End < end
            ? search with { Starts = starts with { End = end } }
            : search;

    public FhirSearch InTheatres() =>
        new("Appointment", "in theatres", "actor", Values(reach.Theatres))
        {
            Starts = new Window(reach.Since - LongestVisit, reach.Now + FarAhead),
            Vital = Values(reach.Theatres),
        };

    public FhirSearch Appointments(string name, IEnumerable<ResourceKey> holders) =>
        new("Appointment", name, "actor", Values(holders)) { Starts = new Window(reach.Since, reach.Now + Ahead) };

    /// <summary>Leave and closures that began long ago. They have no patient, which spares us a year of clinics.</summary>
    public FhirSearch LongAbsences(IEnumerable<ResourceKey> holders)
    {
        var search = new FhirSearch("Appointment", "begun lately", "actor", Values(holders))
        {
            Starts = new Window(reach.Now - (3 * Month), reach.Since),
            Polled = [],
        };
        return HasMissing
            ? search with
            {
                Name = "begun long ago",
                Filter = "patient:missing=true",
                Starts = new Window(reach.Now - Year, reach.Since),
                Needs = Feature.Missing,
            }
            : search;
    }

    /// <summary>
    /// Appointments in which the server can find no place or clinician. Another department's has one or the other.
    /// </summary>
    public IEnumerable<FhirSearch> Unattributed()
    {
        var search = FhirSearch.Of("Appointment", "unattributed", "location:missing=true&practitioner:missing=true");
        return HasMissing
            ? [search with { Starts = new Window(reach.Since, reach.Now + FarAhead), Needs = Feature.Missing, Polled = [] }]
            : [];
    }

    public FhirSearch Encounters(IEnumerable<ResourceKey> theatres) =>
        new("Encounter", "in theatres", "location", Values(theatres)) { Filter = $"date=ge{FhirSearch.Instant(reach.Since)}" };

    /// <summary>We make a Schedule for each theatre and day, so they are asked for by date, and those with none apart.</summary>
    public IEnumerable<FhirSearch> Schedules(IEnumerable<ResourceKey> holders)
    {
        var all = new FhirSearch("Schedule", "of any date", "actor", Values(holders));
        if (!HasMissing)
        {
            return [all];
        }

        return
        [
            all with
            {
                Name = "current",
                Filter = $"date=ge{FhirSearch.Instant(reach.Since)}",
            },
            all with
            {
                Name = "undated",
                Filter = "date:missing=true",
                Needs = Feature.Missing,
                Polled = [],
            },
        ];
    }

    /// <summary>A Slot too is found only by its start, so long ones need a longer look back.</summary>
    public IEnumerable<FhirSearch> Slots(IEnumerable<ScheduleFact> schedules)
    {
        var byOwner = schedules.ToLookup(schedule => schedule.OurId is not null, schedule => schedule.Key);
        var theirs = new FhirSearch("Slot", "theirs", "schedule", Values(byOwner[false]));
        return
        [
            new FhirSearch("Slot", "ours", "schedule", Values(byOwner[true]))
            {
                Starts = new Window(reach.Since, reach.Now + FarAhead),
            },
            theirs with
            {
                Starts = new Window(reach.Now - Month, reach.Now + Ahead),
            },
            theirs with
            {
                Name = "away",
                Filter = "status=busy-unavailable",
                Starts = new Window(reach.Now - Year, reach.Now - Month),
                Polled = [],
            },
        ];
    }
}
