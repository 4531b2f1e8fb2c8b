using Scsp.Admissions.Model;
using Scsp.Core;
using Scsp.Core.Model;
using Scsp.Core.Time;

namespace Scsp.Admissions.Tests;

/// <summary>Draws a crowded few days in which every rule is in play.</summary>
internal sealed class RandomWeeks(int seed)
{
    private const int Length = 5;

    private static readonly SurgeonId[] People = [Ash, Birch, new("Cedar")];
    private static readonly ResourceId Laser = new("laser");

    private readonly SeededRandom _random = new(seed);

    public AdmissionProblem Draw(int sessions, int patients, bool withPromises)
    {
        BookableSession[] all = [.. Enumerable.Range(0, sessions).Select(DrawSession)];
        var listed = Enumerable.Range(0, patients).Select(DrawPatient);
        return Problem(all, [.. withPromises ? listed.Select(patient => WithHistory(patient, all)) : listed]) with
        {
            Days = Length,
            NoticeDays = _random.Next(2),
            OverrunChance = Any(0.05, 0.2, 0.5),
            Surgeons = [.. People.Select(id => new SurgeonTime(id, id.Value, ByDay(0, 240, 480, 600)) { Alternates = OneIn(3) })],
            Limits =
            [
                new(Beds, "ward bed", ByDay(2, 3, 6)) { Taken = ByDay(0, 0, 1, 3), Level = Any<int?>(null, 1) },
                new(Laser, "laser time", ByDay(0, 120, 300)),
            ],
            EmergencyMinutes = OneIn(3) ? ByDay(0, 60, 200) : [],
        };
    }

    private BookableSession DrawSession(int id)
    {
        var day = _random.Next(Length);
        var start = new Moment((day * 1440) + Any(480, 780));
        return new($"s{id}", $"t{id}", day, new Window(start, start + Any(180, 240, 480)))
        {
            Surgeons = OneIn(2) ? [Any(People)] : [],
            Specialties = OneIn(3) ? [Any(Eyes, Bones)] : [],
            Equipped = OneIn(6) ? new HashSet<Specialty> { Any(Eyes, Bones) } : null,
            Site = Any<SiteId?>(null, new("north"), new("south")),
            Absent = OneIn(5) ? [Any(People)] : new HashSet<SurgeonId>(),
            Lacks = OneIn(6) ? [Laser] : [],
        };
    }

    private ListedPatient DrawPatient(int id)
    {
        var people = People.OrderBy(_ => _random.NextDouble()).ToArray();
        Demand[] demands = [new(Beds, 1, Any(1, 2, 4)), new(Laser, Any(60, 100))];
        return Patient($"p{id}", 30 + _random.Next(150)) with
        {
            Specialty = Any(Eyes, Bones),
            Surgeons = people[..Any(1, 1, 2)],
            Team = OneIn(6) ? [people[2]] : [],
            Site = OneIn(5) ? new SiteId("north") : null,
            Spread = Any(0, 0.2, 0.5),
            Turnover = Any(0, 30),
            ListedDay = -_random.Next(100),
            DueDay = _random.Next(20) - 5,
            ReadyDay = Any(0, 0, 0, 2),
            LastDay = OneIn(8) ? 2 : null,
            NoticeDays = Any(0, 0, 0, 2),
            UnavailableDays = OneIn(4) ? [_random.Next(Length)] : [],
            Demands = [.. demands.Where(_ => OneIn(3))],
        };
    }

    private ListedPatient WithHistory(ListedPatient patient, BookableSession[] sessions)
    {
        var session = Any(sessions);
        var promise = new Promise(
            session.Day,
            Any(session.Id, session.Id, "lost", null),
            Any<SurgeonId?>(patient.Surgeons[0], null)
        );
        return patient with
        {
            Promise = OneIn(5) ? promise with { Obstacle = OneIn(5) ? "its theatre is closed" : null } : null,
            PostponedDay = OneIn(10) ? -_random.Next(30) : null,
            Hold = OneIn(20) ? "its order is in doubt" : null,
        };
    }

    private int[] ByDay(params int[] amounts) => [.. Enumerable.Range(0, Length).Select(_ => Any(amounts))];

    private bool OneIn(int count) => _random.Next(count) == 0;

    private T Any<T>(params T[] choices) => choices[_random.Next(choices.Length)];
}
