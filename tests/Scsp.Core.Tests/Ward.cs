using System.Globalization;
using Scsp.Core.Decisions;
using Scsp.Core.Limits;
using Scsp.Core.Model;
using Scsp.Core.Rules;
using Scsp.Core.Time;

namespace Scsp.Core.Tests;

/// <summary>Builds a small hospital for a test. Times are "HH:mm" on one Monday, or "HH:mm+1" on the day after.</summary>
internal sealed class Ward(string now = "07:00")
{
    private static readonly HospitalCalendar Calendar = new("Australia/Brisbane", new(8, 0), new(18, 0));
    private static readonly DateOnly Monday = new(2027, 3, 1);

    private readonly Dictionary<string, Theatre> _theatres = [];
    private readonly Dictionary<string, Surgeon> _surgeons = [];
    private readonly Dictionary<string, Case> _cases = [];
    private readonly Dictionary<string, Booking> _bookings = [];
    private readonly Dictionary<ResourceId, Resource> _resources = [];
    private readonly List<Surgery> _surgeries = [];
    private readonly List<Booking> _cancelled = [];
    private readonly List<Commitment> _commitments = [];
    private readonly List<Case> _waiting = [];
    private readonly List<BookedGap> _gaps = [];

    public Snapshot Snapshot =>
        new()
        {
            Now = At(now),
            Hospital = new Hospital(Calendar, [.. _theatres.Values], [.. _surgeons.Values], [.. _resources.Values]),
            Cases = [.. _cases.Values],
            Published = new Plan([.. _bookings.Values]),
            Surgeries = _surgeries,
            Cancelled = _cancelled,
            Commitments = _commitments,
            BookedGaps = _gaps,
            Waiting = new WaitingList(_waiting),
            AddOnHours = [Calendar.Day(Monday).Open],
        };

    public static Moment At(string clock) =>
        Calendar.At(
            Monday.AddDays(clock.Length > 5 ? int.Parse(clock[5..], CultureInfo.InvariantCulture) : 0),
            TimeOnly.Parse(clock[..5], CultureInfo.InvariantCulture)
        );

    public static Window Between(string from, string to) => new(At(from), At(to));

    public static Booking Booking(string id, string theatre, string surgeon, string start) =>
        new(new(id), new(theatre), new(surgeon), At(start));

    /// <summary>
    /// Theatres T1 and T2, and a list of three 90-minute cases, a, b and c, for the surgeon S1 in T1. S2 is idle.
    /// </summary>
    public static Ward WithOneList(string now = "07:00") =>
        new Ward(now)
            .Theatre("T1")
            .Theatre("T2")
            .Surgeon("S1")
            .Surgeon("S2")
            .Elective("a", "T1", "S1", "08:15")
            .Elective("b", "T1", "S1", "10:15")
            .Elective("c", "T1", "S1", "12:15");

    /// <summary>Settings under which each disruption gets the reaction given, and else the mildest.</summary>
    public static EngineSettings Reacting(params (string Disruption, string Reaction)[] reactions)
    {
        Dictionary<string, string> rows = new()
        {
            ["D1"] = "R0",
            ["D2"] = "R1",
            ["D3"] = "R0",
            ["D4"] = "R1a",
            ["D5"] = "R0",
            ["D6"] = "R0",
            ["D7"] = "R0",
        };
        foreach (var (disruption, reaction) in reactions)
        {
            rows[disruption] = reaction;
        }

        return new()
        {
            Policy = "UC",
            Reactions = rows.ToDictionary(row => row.Key, row => new Dictionary<string, double> { [row.Value] = 1 }),
        };
    }

    public Ward Theatre(string id, Func<Theatre, Theatre>? change = null) =>
        Do(() =>
            _theatres[id] = Apply(change, new Theatre(new(id), id) { Specialties = new HashSet<Specialty> { new("general") } })
        );

    public Ward Surgeon(string id, Func<Surgeon, Surgeon>? change = null) =>
        Do(() => _surgeons[id] = Apply(change, new Surgeon(new(id), id, [Window.Always])));

    public Ward Elective(string id, string theatre, string surgeon, string? start, int minutes = 90) =>
        Do(() =>
        {
            _cases[id] = NewCase(id, CaseKind.Elective, minutes, [surgeon]) with { Allowed = Between("08:15", "07:00+1") };
            if (start is null)
            {
                _cases[id] = _cases[id] with { Block = new(new(theatre), new(surgeon)) };
            }
            else
            {
                _bookings[id] = Booking(id, theatre, surgeon, start);
            }
        });

    public Ward Emergency(string id, string arrives, int within = 60, params string[] surgeons) =>
        Do(() =>
            _cases[id] = NewCase(id, CaseKind.NonElective, 60, surgeons is [] ? ["S1", "S2"] : surgeons) with
            {
                Listed = At(arrives),
                Due = At(arrives) + within,
            }
        );

    public Ward Waiting(string id, int notice, int minutes = 60, string due = "12:00+30") =>
        Do(() => _waiting.Add(NewCase(id, CaseKind.AddOn, minutes, ["S1"]) with { Notice = notice, Due = At(due) }));

    public Ward Change(string id, Func<Case, Case> change) => Do(() => _cases[id] = change(_cases[id]));

    public Ward Has(Resource resource) => Do(() => _resources[resource.Id] = resource);

    public Ward Anaesthetist(string id, Window? shift = null, params Window[] away) =>
        Has(Resource.Anaesthetist(new(id), id, [shift ?? Window.Always], away));

    /// <summary>Gives a need to the cases named, or to all that there are so far.</summary>
    public Ward Needs(Need need, params string[] ids) =>
        (ids is [] ? [.. _cases.Keys] : ids).Aggregate(this, (_, id) =>
            Change(id, @case => @case with { Needs = [.. @case.Needs, need] })
        );

    public Ward Assign(string id, params string[] resources) =>
        Do(() => _bookings[id] = _bookings[id] with { Resources = [.. resources.Select(resource => new ResourceId(resource))] });

    public Ward Operate(string id, string? ended = null, string? began = null) =>
        Do(() =>
        {
            _cases.Remove(id, out var @case);
            _bookings.Remove(id, out var booking);
            var start = began is null ? booking!.Start : At(began);
            _surgeries.Add(
                new(@case!, booking!.Theatre, booking.Surgeon, start, ended is null ? null : At(ended))
                {
                    Resources = booking.Resources,
                }
            );
        });

    public Ward Cancel(string id) =>
        Do(() =>
        {
            _cases.Remove(id);
            _bookings.Remove(id, out var booking);
            _cancelled.Add(booking!);
        });

    public Ward BreakDown(string id) =>
        Do(() => _theatres[id] = _theatres[id] with { Closed = [new(At(now) - 60, Moment.DistantFuture)] });

    public Ward Commit(Commitment commitment) => Do(() => _commitments.Add(commitment));

    public Ward Gap(string ahead, string behind, int minutes) => Do(() => _gaps.Add(new(new(ahead), new(behind), minutes)));

    /// <summary>"TheatreFree b" for each rule that the published plan breaks, with any bookings that replace its own.</summary>
    public string[] Broken(params Booking[] changed)
    {
        var plan = new Plan([.. changed.UnionBy(_bookings.Values, booking => booking.Case)]);
        return [.. RuleChecker.Check(Snapshot, plan).Select(violation => $"{violation.Rule} {violation.Case}")];
    }

    /// <summary>Decides as an engine would that last updated a minute ago.</summary>
    public Decision Decide(EngineSettings settings, string? lastUpdate = null) =>
        new Engine(settings).Decide(
            Snapshot,
            EngineMemory.None with
            {
                LastUpdate = lastUpdate is null ? At(now) - 1 : At(lastUpdate),
            }
        );

    private static Case NewCase(string id, CaseKind kind, int minutes, string[] surgeons) =>
        new()
        {
            Id = new(id),
            Patient = new(id),
            Kind = kind,
            Specialty = new Specialty("general"),
            Surgeons = [.. surgeons.Select(surgeon => new SurgeonId(surgeon))],
            Duration = minutes,
            Listed = At("12:00-30"),
            Due = At("12:00+30"),
        };

    private static T Apply<T>(Func<T, T>? change, T value) => change is null ? value : change(value);

    private Ward Do(Action action)
    {
        action();
        return this;
    }
}

internal static class DecisionReading
{
    /// <summary>"a T1 S1 08:15, b T1 S1 10:15".</summary>
    public static string Lists(this Decision decision) =>
        string.Join(
            ", ",
            decision.Plan.Bookings.Select(booking =>
                $"{booking.Case} {booking.Theatre} {booking.Surgeon} {booking.Start.ToDateTimeOffset().AddHours(10):HH:mm}"
                + string.Concat(booking.Resources.Select(id => $" {id}"))
            )
        );

    public static string FlagFor(this Decision decision, string id) => decision.Flags.First(flag => flag.Case.Value == id).Reason;

    public static string ReasonFor(this Decision decision, string id) =>
        decision.Changes.Single(change => change.After.Case.Value == id).Reason;
}
