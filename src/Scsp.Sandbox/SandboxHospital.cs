using System.Globalization;
using System.Text.Json.Nodes;
using Scsp.Core.Decisions;
using Scsp.Core.Model;
using Scsp.Core.Time;
using Scsp.Simulation.Scenarios;

namespace Scsp.Sandbox;

/// <summary>Acts out a scenario in an EHR: clerks enter what happens, and theatre staff follow whatever the Appointments say.</summary>
internal sealed class SandboxHospital
{
    /// <summary>How long the clerk takes to reach an add-on patient, who always says yes.</summary>
    private const int CallMinutes = 20;

    private readonly Queue<(Moment At, Action Happen)> _script;
    private readonly Dictionary<TheatreId, Moment> _repairs = [];
    private readonly Dictionary<CaseId, Case> _toDo = [];
    private readonly Dictionary<string, Moment> _offers = [];
    private readonly List<(Surgery Surgery, Moment RealEnd)> _surgeries = [];

    public SandboxHospital(Scenario scenario, DateOnly firstDay)
    {
        (Scenario, Staging) = (scenario, new Staging(scenario, firstDay));
        Now = Staging.At(0);
        Store.Add(Staging.Hospital.Theatres.SelectMany(Records.Of).Concat(Staging.Hospital.Surgeons.SelectMany(surgeon => Records.Of(surgeon, UsualSetup))));

        (Moment At, Action Happen) At(int minute, Action happen) => (Staging.At(minute), happen);
        var future = scenario.Future;
        _script = new(scenario.AllCases()
            .Where(@case => future.Cancellations.GetValueOrDefault(@case.Id, int.MaxValue) > Staging.KnownFrom(@case))
            .GroupBy(Staging.KnownFrom)
            .Select(known => At(known.Key, () => Admit([.. known.Select(Staging.CaseOf)])))
            .Concat(future.Cancellations.Select(cancellation => At(cancellation.Value, () => Cancel(new CaseId(cancellation.Key)))))
            .Concat(future.Breakdowns.Select(breakdown => At(breakdown.To, () => SetStatus("Location", breakdown.Room, "active"))))
            .Concat(future.Breakdowns.Select(breakdown => At(breakdown.From, () => SetStatus("Location", breakdown.Room, "suspended"))))
            .OrderBy(scripted => scripted.At));
    }

    public ResourceStore Store { get; } = new();

    public Scenario Scenario { get; }

    public Staging Staging { get; }

    public Moment Now { get; private set; }

    /// <summary>In the order in which they began.</summary>
    public IEnumerable<Surgery> Surgeries => _surgeries.Select(entry => entry.Surgery);

    /// <summary>Whether the days are out and nothing is under way or booked.</summary>
    public bool IsOver => Now >= Staging.At(Scenario.Days * Scenario.MinutesPerDay)
        && Surgeries.All(surgery => surgery.End is not null) && !Booked().Any(booking => booking.Start > Now);

    /// <summary>The bookings whose setup has not begun, with their cases, soonest first.</summary>
    public IEnumerable<(Booking Booking, Case Case)> Upcoming => Booked()
        .OrderBy(booking => booking.Start).ThenBy(booking => booking.Case.Value, StringComparer.Ordinal)
        .Select(booking => (booking, _toDo[booking.Case]));

    private int UsualSetup => Scenario.AllCases().Select(@case => @case.Setup).FirstOrDefault(15);

    /// <summary>What the service must be told about this hospital.</summary>
    public Dictionary<string, string?> Settings()
    {
        Dictionary<string, string?> settings = new()
        {
            ["Hospital:TimeZone"] = Staging.Hospital.Calendar.TimeZone,
            ["Hospital:Opens"] = $"{Staging.Hospital.Calendar.Opens:HH:mm}",
            ["Hospital:Closes"] = $"{Staging.Hospital.Calendar.Closes:HH:mm}",
            ["Hospital:ElectiveDays"] = string.Join(',', Scenario.ElectiveDays.Select(day => $"{Staging.At(day * Scenario.MinutesPerDay).ToDateTimeOffset():ddd}")),
            ["Hospital:ReservedTheatres"] = string.Join(',', Scenario.Rooms.Where(room => room.Reserved).Select(room => room.Id)),
            ["Hospital:SetupMinutes"] = $"{UsualSetup}",
        };
        foreach (var example in Scenario.AllCases().DistinctBy(@case => @case.Specialty))
        {
            settings[$"Hospital:Specialties:{example.Specialty}:SetupMinutes"] = $"{example.Setup}";
            settings[$"Hospital:Specialties:{example.Specialty}:CleanupMinutes"] = $"{example.Cleanup}";
        }

        return settings;
    }

    /// <summary>Enters what has happened by a moment.</summary>
    /// <returns>Whether there is anything for the service to react to.</returns>
    public bool AdvanceTo(Moment now)
    {
        var (before, isNews) = (Now, false);
        for (Now = now; _script.TryPeek(out var next) && next.At <= now; isNews = true)
        {
            _script.Dequeue().Happen();
        }

        foreach (var (theatre, _) in _repairs.Where(repair => repair.Value <= now).ToList())
        {
            isNews |= _repairs.Remove(theatre);
            SetStatus("Location", theatre.Value, "active");
        }

        foreach (var (index, (surgery, end)) in _surgeries.Index().Where(entry => entry.Item.Surgery.End is null).ToList())
        {
            isNews |= end <= now || surgery.EndAsOf(before) <= now;
            if (end <= now)
            {
                _surgeries[index] = (surgery with { End = end }, end);
                Store.Add(Records.Encounter(_surgeries[index].Surgery));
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

    /// <summary>Begins setting up each case whose time has come, once its theatre and surgeon really are free.</summary>
    public void BeginSetups()
    {
        foreach (var (booking, @case) in Upcoming)
        {
            if (booking.Start - @case.Setup <= Now
                && IsInUse(booking.Theatre)
                && !Surgeries.Any(other => (other.Theatre == booking.Theatre || other.Surgeon == booking.Surgeon) && other.HeldAsOf(Now).End > Now))
            {
                var surgery = new Surgery(@case, booking.Theatre, booking.Surgeon, Now + @case.Setup);
                _surgeries.Add((surgery, surgery.Start + Scenario.Future.Durations.GetValueOrDefault(@case.Id.Value, @case.Duration)));
                _toDo.Remove(@case.Id);
                Store.Add(Records.Encounter(surgery));
            }
        }
    }

    public bool IsInUse(TheatreId theatre) => (string?)Store.Read("Location", theatre.Value)?["status"] == "active";

    public void BreakDown(TheatreId theatre, Moment until)
    {
        _repairs[theatre] = until;
        SetStatus("Location", theatre.Value, "suspended");
    }

    /// <summary>Changes when a surgery that is under way will really end.</summary>
    public void EndAt(CaseId id, Moment end)
    {
        var index = _surgeries.FindIndex(entry => entry.Surgery.Case.Id == id);
        _surgeries[index] = (_surgeries[index].Surgery, end);
        AdvanceTo(Now);
    }

    /// <summary>Enters orders. An EHR's bookings come with times, so the day's are first given theirs by Algorithm 1.</summary>
    public void Admit(List<Case> cases)
    {
        cases.ForEach(@case => _toDo[@case.Id] = @case);
        var electives = new Snapshot { Now = Now, Hospital = Staging.Hospital, Cases = cases.FindAll(@case => @case.Block is not null) };
        var lists = new Engine(new() { Policy = "UC" }).Decide(electives, EngineMemory.None).Plan;
        Store.Add([.. cases.Select(Records.Order), .. lists.Bookings.Select(booking => Records.Appointment(_toDo[booking.Case], booking))]);
    }

    public void Cancel(CaseId id)
    {
        if (_toDo.Remove(id))
        {
            SetStatus("ServiceRequest", id.Value, "revoked");
        }
    }

    private void SetStatus(string type, string id, string status) => Store.Edit(type, id, resource => resource["status"] = status);

    private IEnumerable<JsonObject> Appointments(string status) =>
        Store.ChangedAfter("Appointment", DateTimeOffset.MinValue).Where(appointment => (string?)appointment["status"] == status);

    private IEnumerable<Booking> Booked() =>
        from appointment in Appointments("booked")
        let references = appointment["participant"]!.AsArray().Select(party => party!["actor"]).Append(appointment["basedOn"]![0])
        let ids = references.Select(reference => ((string)reference!["reference"]!).Split('/', 2)).ToDictionary(parts => parts[0], parts => parts[1])
        where _toDo.ContainsKey(new(ids["ServiceRequest"]))
        let start = Moment.Floor(DateTimeOffset.Parse((string)appointment["start"]!, CultureInfo.InvariantCulture))
        select new Booking(new(ids["ServiceRequest"]), new(ids["Location"]), new(ids["Practitioner"]), start);
}
