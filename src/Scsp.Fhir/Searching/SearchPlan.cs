using Scsp.Core.Time;
using Scsp.Fhir.Client;
using Scsp.Fhir.Contract;
using Scsp.Fhir.Mirroring;
using Scsp.Fhir.Writing;
using Scsp.Records.Facts;
using Scsp.Records.Revising;
using Scsp.Records.Settings;
using static Scsp.Fhir.Searching.DiarySearches;

namespace Scsp.Fhir.Searching;

/// <summary>Every search that we make, given what is known so far. Nothing else of a hospital's record is asked for.</summary>
internal sealed class SearchPlan(ReadingReach reach, Mirror mirror, Coverage coverage, Dialect dialect, FhirContract contract)
{
    private const int SecondOpinionOrders = 200;
    private const string OpenTasks = "status=draft,requested,received,accepted,ready,in-progress,on-hold";

    private readonly DiarySearches _diaries = new(reach, dialect);
    private readonly Spellings _spellings = new(mirror, contract);

    /// <summary>Each stage is finished before the next begins, since it finds values for it, and fewer requests result.</summary>
    /// <param name="isThorough">Whether to ask for unusual spellings of references even if none has been seen.</param>
    public List<List<FhirSearch>> Stages(bool isThorough) =>
        [
            [new("Location", "theatres", "type", Bare(contract.Theatre)) { Vital = Bare(contract.Theatre) }],
            [.. Surgery()],
            [.. Staff(), .. ByIdentifier()],
            [
                .. Diaries(),
                .. Histories(),
                .. isThorough ? SecondOpinions() : [],
                .. isThorough || reach.HasUnusualReferences ? UnusuallySpelt() : [],
            ],
        ];

    /// <summary>The searches that ought, between them, to find every Appointment in our theatres.</summary>
    public List<FhirSearch> ForTheatres() =>
        [_diaries.InTheatres(), .. _spellings.All(_diaries.InTheatres()), .. _diaries.Unattributed()];

    /// <summary>
    /// What a poll asks for by id, since a change may take it out of every other search, as a move to a clinic does.
    /// </summary>
    public IEnumerable<FhirSearch> Watches() =>
        reach
            .Watched(withOrders: dialect.Lacks(Feature.Changes))
            .Where(key => mirror.Find(key) is { IsForbidden: false } && !dialect.Lacks(Feature.Reading(key.Type)))
            .GroupBy(key => key.Type, key => key.Id)
            .Select(type => new FhirSearch(type.Key, "by id", "_id", [.. type.Distinct()]) { Needs = Feature.Ids(type.Key) });

    /// <summary>The diaries from where they are usually read to, until some later time.</summary>
    public IEnumerable<FhirSearch> Further(Moment until) =>
        from search in Stages(isThorough: true).SelectMany(stage => stage)
        where search.Values.Count > 0 && _diaries.Until(search, until) != search
        select search with { Starts = new Window(reach.Now + Ahead, until) };

    /// <summary>All that could show some theatres, people or patients to be taken during a time.</summary>
    public IEnumerable<FhirSearch> Before(IReadOnlyCollection<ResourceKey> holders, Window time)
    {
        var around = new Window(Moment.Min(reach.Since, time.Start), time.End + Conventions.Day);
        var staffed = holders.Where(holder => holder.Type != "Patient").ToList();
        var appointments = _diaries.Appointments("before a write", holders) with { Starts = around };
        var schedules = mirror.All<ScheduleFact>().Where(each => each.OurId is null && each.Actors.Any(staffed.Contains));
        FhirSearch[] plain =
        [
            appointments,
            _diaries.LongAbsences(staffed),
            _diaries.Encounters(holders.Intersect(reach.Theatres)),
            .. _diaries.Slots(schedules).Select(search => _diaries.Until(search, around.End)),
        ];
        var respelt = reach.HasUnusualReferences
            ? _spellings.All(appointments).Concat(_diaries.Unattributed())
            : [_spellings.ByIdentifier(appointments)];
        return plain.Select(search => search with { Vital = search.Type == "Encounter" ? [] : search.Values }).Concat(respelt);
    }

    // A code is sent bare, which matches it in any system or none. What is not ours is dropped on arrival.
    private static List<string> Bare(Codes codes) => [.. codes.BareCodes.Distinct().Order(StringComparer.Ordinal)];

    private IEnumerable<FhirSearch> Surgery()
    {
        yield return new("ServiceRequest", "surgical", "category", Bare(contract.Surgery))
        {
            Filter = "status=active",
            Vital = Bare(contract.Surgery),
        };
        yield return _diaries.InTheatres();
        yield return new("HealthcareService", "of theatres", "location", Values(reach.Theatres));
        yield return new("Device", "equipment", "type", [.. contract.Limits.Equipment.Keys])
        {
            Vital = [.. contract.Limits.Equipment.Keys],
        };
        yield return new("Task", "ours", "code", [.. TaskEntries.AllCodes.Select(code => $"{Naming.Tasks}|{code}")])
        {
            Filter = OpenTasks,
        };

        var lists = reach.Scope.WardBeds.Select(beds => $"{Naming.Identifier}|{StableId.Of("ward", beds.Value)}");
        yield return new("List", "ours", "identifier", [.. lists]) { Polled = [] };
    }

    private IEnumerable<FhirSearch> Staff()
    {
        yield return new(
            "PractitionerRole",
            "of our specialties",
            "specialty",
            [.. reach.Roles.Specialties.Order(StringComparer.Ordinal)]
        );
        yield return new("PractitionerRole", "of our people", "practitioner", Values(reach.Roles.Practitioners));

        // A theatre with no service takes any case, so we make sure. Services are few, and hold nothing about patients.
        if (reach.Roles.HasGeneralTheatre)
        {
            yield return FhirSearch.Of("HealthcareService", "any", "") with
            {
                Polled = [],
            };
        }
    }

    private IEnumerable<FhirSearch> ByIdentifier() =>
        from alias in reach.Unresolved
        let type = alias.Type == Alias.AnyType ? "Practitioner" : alias.Type
        where
            coverage.IdentifierOf(alias) is not null && contract.ReadTypes.Contains(type) && !dialect.Lacks(Feature.Reading(type))
        group coverage.IdentifierOf(alias)! by type into tokens
        select new FhirSearch(tokens.Key, "by identifier", "identifier", [.. tokens.Distinct()])
        {
            Needs = Feature.Identifiers(tokens.Key),
            Polled = [],
        };

    private IEnumerable<FhirSearch> Diaries()
    {
        var others = reach.Holders.Except(reach.Theatres).ToList();
        yield return _diaries.Appointments("of people", others.Concat(reach.Patients)) with
        {
            Polled = Values(others.Concat(reach.ImminentPatients)),
        };
        yield return _diaries.LongAbsences(reach.Holders);
        yield return _diaries.Encounters(reach.Theatres) with
        {
            Vital = Values(reach.Theatres),
        };
        if (coverage.ServerNow is { } clock && !dialect.Lacks(Feature.Changes))
        {
            // An Encounter may give times only for its stay in the theatre, and then has no date to be found by.
            var charted = Cursor.After(clock.AddMinutes(-Conventions.LookBack));
            yield return _diaries.Encounters(reach.Theatres) with
            {
                Name = "charted",
                Filter = charted,
                Polled = [],
                Needs = Feature.Changes,
            };
        }

        if (contract.ReadTypes.Contains("Flag"))
        {
            yield return new("Flag", "of patients", "patient", Values(reach.Patients))
            {
                Polled = Values(reach.ImminentPatients),
            };
        }

        var schedules = mirror.All<ScheduleFact>().Where(reach.Scope.Concerns);
        foreach (var search in _diaries.Schedules(reach.Holders).Concat(_diaries.Slots(schedules)))
        {
            yield return search;
        }
    }

    /// <summary>An order can stay active long after its surgery, and such a patient must not be booked again.</summary>
    private IEnumerable<FhirSearch> Histories()
    {
        var pressing = Values(reach.Pressing.Select(order => order.Key));
        foreach (var type in (string[])["Appointment", "Encounter", "Procedure"])
        {
            var byOrder = new FhirSearch(type, "of orders", "based-on", Values(reach.Orders))
            {
                Polled = type == "Procedure" ? Values(reach.ImminentOrders) : pressing,
                Vital = pressing,
                CanWiden = false,
            };
            var byPatient = new FhirSearch(type, "of orders' patients", "patient", Values(reach.Patients))
            {
                Polled = Values(reach.ImminentPatients),
                CanWiden = false,
            };
            yield return dialect.Lacks(byOrder.ParameterFeature) ? byPatient : byOrder;
        }

        // Surgery that names no order may be this one, if it came after the order was made.
        var old = reach.Pressing.Where(order => order.Listed < reach.Since).ToList();
        if (old.Count > 0)
        {
            var patients = Values(old.Select(order => order.Patient));
            var since = old.Min(order => order.Listed);
            yield return new("Appointment", "since ordered", "actor", patients)
            {
                Starts = new Window(since, reach.Since),
                Polled = [],
            };
            yield return new("Encounter", "since ordered", "patient", patients)
            {
                Filter = $"date=ge{FhirSearch.Instant(since)}",
                Polled = [],
            };
        }
    }

    /// <summary>
    /// Theatres with nothing in them may be idle, or the search may not work. Another way in gives something to prove it on.
    /// </summary>
    private IEnumerable<FhirSearch> SecondOpinions()
    {
        var bookings = _diaries.InTheatres();
        if (!dialect.HasProved(bookings.ParameterFeature))
        {
            var orders = Values(mirror.All<OrderFact>().Select(order => order.Key)).Take(SecondOpinionOrders);
            yield return Otherwise(bookings, "location", bookings.Values);
            yield return Otherwise(bookings, "based-on", [.. orders]);
        }

        var encounters = _diaries.Encounters(reach.Theatres);
        if (!dialect.HasProved(encounters.ParameterFeature))
        {
            var begun = reach.Scope.Bookings.Where(booking => booking.Start >= reach.Since && booking.Start <= reach.Now);
            yield return Otherwise(encounters, "appointment", Values(begun.Select(booking => booking.Key)));
        }

        static FhirSearch Otherwise(FhirSearch search, string parameter, IReadOnlyList<string> values) =>
            search with
            {
                Name = $"second opinion by {parameter}",
                Parameter = parameter,
                Values = values,
                Vital = [],
                Needs = Feature.SecondOpinion(search.Type, parameter),
            };
    }

    private IEnumerable<FhirSearch> UnusuallySpelt() =>
        [
            .. ForTheatres().Skip(1),
            .. _spellings.All(_diaries.Appointments("of people", reach.Holders.Except(reach.Theatres))),
            .. _spellings.All(_diaries.Encounters(reach.Theatres)),
            .. _diaries.Schedules(reach.Holders).TakeLast(reach.HasUnusualReferences ? 2 : 1).SelectMany(_spellings.All),
            .. Histories()
                .Where(search => search.Parameter == "based-on" && reach.HasUnusualReferences)
                .Select(_spellings.Absolute),
        ];
}
