using System.Globalization;
using System.Text.Json.Nodes;
using Scsp.Core.Decisions;
using Scsp.Core.Model;
using Scsp.Core.Time;
using Scsp.Simulation.Scenarios;

namespace Scsp.Sandbox;

/// <summary>
/// Acts out a scenario in an EHR: clerks enter what happens, and theatre staff follow whatever the Appointments say.
/// </summary>
internal sealed class SandboxHospital
{
    /// <summary>How long the clerk takes to reach an add-on patient, who always says yes.</summary>
    private const int CallMinutes = 20;

    private readonly Engine _bookingOffice;
    private readonly Queue<(Moment At, Action Happen)> _script;
    private readonly Dictionary<TheatreId, Moment> _repairs = [];
    private readonly Dictionary<CaseId, Case> _toDo = [];
    private readonly Dictionary<string, Moment> _offers = [];
    private readonly List<(Surgery Surgery, Moment RealEnd)> _surgeries = [];

    /// <param name="policy">Gives each day's lists their first times, since an EHR's bookings come with times.</param>
    /// <param name="labels">Real names, for a day that comes from a log.</param>
    public SandboxHospital(Scenario scenario, DateOnly firstDay, string policy = "UC", SandboxLabels? labels = null)
    {
        Store = new ResourceStore { Labels = labels };
        _bookingOffice = new Engine(new() { Policy = policy });
        Scenario = scenario;
        Staging = new Staging(scenario, firstDay);
        Now = Staging.At(0);
        var hospital = Staging.Hospital;
        var setup = SandboxSettings.UsualSetup(scenario);
        Store.Add(hospital.Theatres.SelectMany(HospitalResources.Of));
        foreach (var surgeon in hospital.Surgeons)
        {
            Store.Add(HospitalResources.Person(surgeon.Id.Value, "Surgeon", null, surgeon.Available, setup, surgeon.Sites));
        }

        Store.Add(OrganisationResources.Of(hospital, setup));
        Store.Add(LimitResources.Of(scenario.Limits ?? new(), Staging, setup));

        (Moment At, Action Happen) At(int minute, Action happen) => (Staging.At(minute), happen);
        var future = scenario.Future;
        _script = new(
            scenario
                .AllCases()
                .Where(@case => future.Cancellations.GetValueOrDefault(@case.Id, int.MaxValue) > Staging.KnownFrom(@case))
                .GroupBy(Staging.KnownFrom)
                .Select(known => At(known.Key, () => Admit([.. known])))
                .Concat(
                    future.Cancellations.Select(cancellation =>
                        At(cancellation.Value, () => Cancel(new CaseId(cancellation.Key)))
                    )
                )
                .Concat(
                    future.Breakdowns.Select(breakdown =>
                        At(breakdown.From, () => BreakDown(new(breakdown.Room), Staging.At(breakdown.To)))
                    )
                )
                .OrderBy(scripted => scripted.At)
        );
    }

    public ResourceStore Store { get; }

    public Scenario Scenario { get; }

    public Staging Staging { get; }

    public Moment Now { get; private set; }

    /// <summary>In the order in which they began.</summary>
    public IEnumerable<Surgery> Surgeries => _surgeries.Select(entry => entry.Surgery);

    /// <summary>Whether the days are out and nothing is under way or booked.</summary>
    public bool IsOver =>
        Now >= Staging.At(Scenario.Days * Scenario.MinutesPerDay)
        && Surgeries.All(surgery => surgery.End is not null)
        && !Booked().Any(booking => booking.Start > Now);

    /// <summary>The bookings whose setup has not begun, with their cases, soonest first.</summary>
    public IEnumerable<(Booking Booking, Case Case)> Upcoming =>
        Booked()
            .OrderBy(booking => booking.Start)
            .ThenBy(booking => booking.Case.Value, StringComparer.Ordinal)
            .Select(booking => (booking, _toDo[booking.Case]));

    public bool HasNextWeek { get; private set; }

    /// <summary>Adds the sessions of the week after a scenario of a few days. Nobody acts that week out.</summary>
    public void AddNextWeek()
    {
        Store.Add(new NextWeek(Scenario, Staging).Resources());
        HasNextWeek = true;
    }

    /// <summary>Goes straight to the drawing up of the first lists, unless an emergency arrives before then.</summary>
    public void SkipQuietNight()
    {
        var morning = Scenario.Opens - HospitalCalendar.StartOfDayLead;
        if (morning > 0 && Scenario.AllCases().All(@case => @case.Kind != ScenarioCaseKind.NonElective || @case.At >= morning))
        {
            AdvanceTo(Staging.At(morning));
        }
    }

    /// <summary>Enters what has happened by a moment.</summary>
    /// <returns>Whether there is anything for the service to react to.</returns>
    public bool AdvanceTo(Moment now)
    {
        var before = Now;
        var isNews = false;
        for (Now = now; _script.TryPeek(out var next) && next.At <= now; isNews = true)
        {
            _script.Dequeue().Happen();
        }

        foreach (var (index, (surgery, end)) in _surgeries.Index().Where(entry => entry.Item.Surgery.End is null).ToList())
        {
            isNews |= end <= now || surgery.EndAsOf(before) <= now;
            if (end <= now)
            {
                _surgeries[index] = (surgery with { End = end }, end);
                Store.Add(HospitalResources.Encounter(_surgeries[index].Surgery));
            }
        }

        foreach (var offer in Appointments("proposed").Select(appointment => (string)appointment["id"]!))
        {
            if (!_offers.TryAdd(offer, now) && now - _offers[offer] >= CallMinutes)
            {
                SetStatus("Appointment", offer, "booked");
            }
        }

        return isNews;
    }

    /// <summary>Begins setting up each case whose time has come, once its theatre and its people really are free.</summary>
    public void BeginSetups()
    {
        foreach (var (booking, @case) in Upcoming)
        {
            bool IsNeededFrom(Surgery other, SurgeonId person) =>
                (other.Surgeon == person || other.Case.Team.Contains(person))
                && (Staging.Hospital.Find(person)?.Alternates != true || other.EndAsOf(Now) > Now + @case.Setup);
            bool IsInTheWay(Surgery other) =>
                other.HeldAsOf(Now).End > Now
                && (
                    other.Theatre == booking.Theatre
                    || @case.Team.Append(booking.Surgeon).Any(person => IsNeededFrom(other, person))
                    || other.Resources.Intersect(booking.Resources).Any()
                );
            if (booking.Start - @case.Setup <= Now && IsInUse(booking.Theatre) && !Surgeries.Any(IsInTheWay))
            {
                var surgery = new Surgery(@case, booking.Theatre, booking.Surgeon, Now + @case.Setup)
                {
                    Resources = booking.Resources,
                };
                _surgeries.Add(
                    (surgery, surgery.Start + Scenario.Future.Durations.GetValueOrDefault(@case.Id.Value, @case.Duration))
                );
                _toDo.Remove(@case.Id);
                Store.Add(HospitalResources.Encounter(surgery));
            }
        }
    }

    public bool IsInUse(TheatreId theatre) => !(_repairs.TryGetValue(theatre, out var repaired) && Now < repaired);

    public void BreakDown(TheatreId theatre, Moment until)
    {
        _repairs[theatre] = IsInUse(theatre) ? until : Moment.Max(until, _repairs[theatre]);
        Store.Add(HospitalResources.Absences("Location", theatre.Value, new Window(Now, until)));
    }

    /// <summary>Changes when a surgery that is under way will really end.</summary>
    public void EndAt(CaseId id, Moment end)
    {
        var index = _surgeries.FindIndex(entry => entry.Surgery.Case.Id == id);
        _surgeries[index] = (_surgeries[index].Surgery, end);
        AdvanceTo(Now);
    }

    /// <summary>Enters orders, and Appointments for those that have a day.</summary>
    public void Admit(List<ScenarioCase> arrivals)
    {
        var cases = arrivals.ConvertAll(Staging.CaseOf);
        Store.Add(cases.Select(@case => HospitalResources.Patient(@case.Patient)));
        Store.Add(cases.Zip(arrivals, (@case, given) => HospitalResources.Order(@case, LimitResources.Details(given))));
        Store.Add(cases.SelectMany(OrganisationResources.Parts).Select(part => HospitalResources.Order(part, [])));
        cases.ForEach(@case => _toDo[@case.Id] = @case);
        var timed = arrivals.Select(Staging.BookingOf).OfType<Booking>().ToDictionary(booking => booking.Case);
        Store.Add(timed.Values.Select(booking => HospitalResources.Appointment(_toDo[booking.Case], booking, Staging.Hospital)));
        if (cases.FindAll(@case => @case.Block is not null && !timed.ContainsKey(@case.Id)) is [_, ..] electives)
        {
            var booked = Upcoming.ToList();
            var theatres = Staging.Hospital.Theatres.Select(each =>
                IsInUse(each.Id) ? each : each with { Closed = [new(Now, _repairs[each.Id])] }
            );
            var known = new Snapshot
            {
                Now = Now,
                Hospital = new(Staging.Hospital.Calendar, [.. theatres], Staging.Hospital.Surgeons, Staging.Hospital.Resources),
                Cases = [.. electives, .. booked.Select(next => next.Case with { Pinned = true })],
                Published = new Plan([.. booked.Select(next => next.Booking)]),
                Surgeries = [.. Surgeries],
                Commitments = Staging.Occupancy,
            };
            var lists = _bookingOffice.Decide(known, EngineMemory.None).Plan;
            Store.Add(
                electives
                    .Where(@case => lists.Of(@case.Id) is not null)
                    .Select(@case => HospitalResources.Appointment(@case, lists.Of(@case.Id)!, Staging.Hospital))
            );
        }
    }

    public void Cancel(CaseId id)
    {
        if (_toDo.Remove(id, out var @case))
        {
            foreach (var part in OrganisationResources.Parts(@case).Prepend(@case))
            {
                SetStatus("ServiceRequest", part.Id.Value, "revoked");
            }
        }
    }

    private void SetStatus(string type, string id, string status) =>
        Store.Edit(type, id, resource => resource["status"] = status);

    private static Moment StartOf(JsonObject appointment) =>
        Moment.Floor(DateTimeOffset.Parse((string)appointment["start"]!, CultureInfo.InvariantCulture));

    private IEnumerable<JsonObject> Appointments(string status) =>
        from appointment in Store.ChangedAfter("Appointment", DateTimeOffset.MinValue)
        where (string?)appointment["status"] == status
        where !HasNextWeek || StartOf(appointment) < Staging.At(NextWeek.FirstDay * Scenario.MinutesPerDay)
        select appointment;

    private IEnumerable<Booking> Booked() =>
        from appointment in Appointments("booked")
        where appointment.ContainsKey("basedOn")
        let references = appointment["participant"]!.AsArray().Select(party => party!["actor"]).Append(appointment["basedOn"]![0])
        let ids = references
            .Select(reference => ((string)reference!["reference"]!).Split('/', 2))
            .ToLookup(parts => parts[0], parts => parts[1])
        let id = new CaseId(ids["ServiceRequest"].Single())
        where _toDo.ContainsKey(id)
        let anaesthetists = ids["Practitioner"].Skip(1).Except(_toDo[id].Team.Select(member => member.Value))
        select new Booking(id, new(ids["Location"].Single()), new(ids["Practitioner"].First()), StartOf(appointment))
        {
            Resources = [.. anaesthetists.Concat(ids["Device"]).Select(resource => new ResourceId(resource))],
        };
}
