using Scsp.Core;
using Scsp.Core.Limits;
using Scsp.Core.Model;
using Scsp.Core.Time;

namespace Scsp.Exact.Tests;

/// <summary>
/// Random days small enough to enumerate: three cases and an add-on, two theatres, two surgeons, and three opening hours. Every
/// time is a multiple of <see cref="Step"/>, and every limit allows a start on that grid, so some best plan lies on it too.
/// </summary>
internal static class TinyDay
{
    public const int Step = 30;

    private static readonly HospitalCalendar Calendar = new("UTC", new(8, 0), new(11, 0));

    public static Window Open { get; } = Calendar.Day(new(2027, 3, 1)).Open;

    public static Snapshot Draw(int seed)
    {
        var random = new SeededRandom(seed);
        var now = Open.Start - (2 * Step);
        int Steps(int least, int most) => Step * (least + random.Next(most - least + 1));
        Window[] Sometimes() => random.Next(3) == 0 && now + Steps(0, 6) is var from ? [new(from, from + Steps(1, 3))] : [];
        Case Next(string id, CaseKind kind) =>
            Case(id, kind, Steps(1, 4)) with
            {
                Patient = new(random.Next(4) == 0 ? "twice" : id),
                Specialty = new Specialty(random.Next(3) == 0 ? "rare" : "general"),
                Surgeons = random.Next(3) switch
                {
                    0 => [new("S1")],
                    1 => [new("S2")],
                    _ => [new("S1"), new("S2")],
                },
                Setup = Steps(0, 1),
                Cleanup = Steps(0, 1),
                Listed = kind == CaseKind.NonElective ? now + Steps(-2, 6) : now,
                Notice = Steps(0, 4),
                Allowed = kind == CaseKind.Elective ? Window.Always with { Start = Open.Start } : Window.Always,
            };

        Theatre[] theatres =
        [
            new(new("T1"), "T1") { Closed = Sometimes() },
            new(new("T2"), "T2")
            {
                Closed = Sometimes(),
                Specialties = new HashSet<Specialty> { new("general") },
            },
        ];
        Surgeon[] surgeons =
        [
            new(new("S1"), "S1", [Window.Always]) { Away = Sometimes() },
            new(new("S2"), "S2", [new(now, now + Steps(0, 3) + 1), new(now + Steps(4, 6), Moment.DistantFuture)]),
        ];
        return new Snapshot
        {
            Now = now,
            Hospital = new(Calendar, theatres, surgeons),
            Cases = [Next("a", CaseKind.Elective), Next("x", CaseKind.NonElective), Next("y", CaseKind.NonElective)],
            Surgeries =
                random.Next(2) == 0 ? [new(Case("begun", CaseKind.NonElective, Steps(1, 4)), new("T1"), new("S1"), now)] : [],
            Waiting = new([Next("w", CaseKind.AddOn)]),
            AddOnHours = [Open],
        };
    }

    /// <summary>
    /// A day of <see cref="Draw"/> with teams, combined cases, sites, a session, alternation, and hours of T2's own. T1 and S1
    /// can still take any case that S1 may do.
    /// </summary>
    public static Snapshot DrawAsInLife(int seed)
    {
        var (day, random) = (Draw(seed), new SeededRandom(seed + 1000));
        Moment After(int least, int most) => day.Now + (Step * (least + random.Next(most - least + 1)));
        bool Chance(int oneIn) => random.Next(oneIn) == 0;
        Case AsInLife(Case @case) =>
            @case with
            {
                Team = Chance(2) ? [@case.Surgeons is [{ Value: "S2" }] ? new("S1") : new("assistant")] : [],
                OtherSpecialties = Chance(6) ? [new("rare")] : [],
                Site = Chance(6) ? new("north") : null,
                ChosenTheatre = Chance(6) ? new("T2") : null,
            };

        var (theatres, surgeons) = (day.Hospital.Theatres, day.Hospital.Surgeons);
        var session = new Session(new(After(1, 3), After(5, 8))) { Surgeons = [new(Chance(2) ? "S1" : "S2")] };
        Theatre[] changed =
        [
            theatres[0] with { Site = new("north"), Sessions = [session] },
            theatres[1] with
            {
                Site = new(Chance(2) ? "north" : "south"),
                Hours = [new(After(0, 2), After(3, 4)), new(After(5, 6), After(7, 10))],
                Available = [new(After(0, 3), After(4, 8) + 1)],
            },
        ];
        Surgeon[] people =
        [
            surgeons[0] with { Alternates = Chance(2) },
            surgeons[1] with { Alternates = Chance(2), Sites = [new("north")] },
        ];
        return day with
        {
            Hospital = new(Calendar, changed, people),
            Cases = [.. day.Cases.Select(AsInLife)],
            Waiting = new([.. day.Waiting.Cases.Select(AsInLife)]),
            Surgeries = [.. day.Surgeries.Select(surgery => surgery with { Case = AsInLife(surgery.Case) })],
        };
    }

    /// <summary>
    /// Three short cases that could all run at once, each in a theatre and with a surgeon of its own, so that only limits keep
    /// them apart. One is sometimes an add-on.
    /// </summary>
    public static Snapshot DrawWithLimits(int seed)
    {
        var random = new SeededRandom(seed);
        var now = Open.Start - Step;
        int Steps(int least, int most) => Step * (least + random.Next(most - least + 1));
        Window[] Sometimes() => random.Next(2) == 0 && now + Steps(0, 4) is var from ? [new(from, from + Steps(1, 2))] : [];
        Resource[] resources =
        [
            Resource.Anaesthetist(new("A1"), "A1", [Window.Always], Sometimes()),
            Resource.Anaesthetist(new("A2"), "A2", [new(now + Steps(0, 2), now + Steps(3, 5) + 1)], []),
            Resource.Equipment(new("D"), "D", Steps(0, 1), Sometimes()),
            Resource.RecoveryBeds(1 + random.Next(2)),
            Resource.IntensiveCareBeds(1 + random.Next(2)),
            Resource.StaffedTheatres(Calendar, [new(new(8, 0), 2), new(new(9, 30), 1 + random.Next(3))], new(now, now + 600)),
        ];
        Need[] Needs() =>
            [
                .. new[] { Need.Anaesthetist([new("A1"), new("A2")]), new("device", [new("D")]) }.Where(_ => random.Next(2) == 0),
                Need.StaffedTheatre,
                random.Next(2) == 0 ? Need.IntensiveCareBed(Steps(2, 3)) : Need.RecoveryBed(Steps(1, 3)),
            ];
        Case Next(string id, CaseKind kind) =>
            Case(id, kind, Steps(1, 2)) with
            {
                Specialty = new Specialty(id),
                Surgeons = [new(id)],
                Setup = Steps(0, 1),
                Listed = now,
                Needs = Needs(),
                Ready = random.Next(3) == 0 ? now + Steps(1, 4) : null,
            };

        Case[] cases =
        [
            Next("w", random.Next(2) == 0 ? CaseKind.AddOn : CaseKind.NonElective),
            Next("x", CaseKind.NonElective),
            Next("y", CaseKind.NonElective),
        ];
        var begun = Case("begun", CaseKind.NonElective, Step) with { Needs = Needs() };
        return new Snapshot
        {
            Now = now,
            Hospital = new(
                Calendar,
                [
                    .. cases.Select(own => new Theatre(new(own.Id.Value), "T")
                    {
                        Specialties = new HashSet<Specialty> { own.Specialty!.Value },
                    }),
                ],
                [.. cases.Select(own => new Surgeon(own.Surgeons[0], "S", [Window.Always]))],
                resources
            ),
            Cases = [.. cases.Where(own => own.Kind != CaseKind.AddOn)],
            Waiting = new([.. cases.Where(own => own.Kind == CaseKind.AddOn)]),
            Surgeries = [new(begun, new("elsewhere"), null, now) { Resources = [new("A1")] }],
            Commitments =
            [
                .. resources[3..].SelectMany(pool => Sometimes(), (pool, time) => new Commitment(time, Resource: pool.Id)),
            ],
            AddOnHours = [Open],
        };
    }

    /// <summary>One theatre and one surgeon, from an hour before opening.</summary>
    public static Snapshot With(Window shift, params Case[] cases) =>
        new()
        {
            Now = Open.Start - 60,
            Hospital = new(Calendar, [new(new("T1"), "T1")], [new(new("S1"), "S1", [shift])]),
            Cases = cases,
        };

    public static Case Case(string id, CaseKind kind, int minutes) =>
        new()
        {
            Id = new(id),
            Patient = new(id),
            Kind = kind,
            Specialty = null,
            Surgeons = [new("S1")],
            Duration = minutes,
            Setup = 0,
            Cleanup = 0,
            Listed = Open.Start,
            Due = Open.End,
        };
}
