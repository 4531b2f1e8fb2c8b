using Scsp.Core;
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
        Case Next(string id, CaseKind kind) => Case(id, kind, Steps(1, 4)) with
        {
            Patient = new(random.Next(4) == 0 ? "twice" : id),
            Specialty = new Specialty(random.Next(3) == 0 ? "rare" : "general"),
            Surgeons = random.Next(3) switch { 0 => [new("S1")], 1 => [new("S2")], _ => [new("S1"), new("S2")] },
            Setup = Steps(0, 1),
            Cleanup = Steps(0, 1),
            Listed = kind == CaseKind.NonElective ? now + Steps(-2, 6) : now,
            Notice = Steps(0, 4),
            Allowed = kind == CaseKind.Elective ? Window.Always with { Start = Open.Start } : Window.Always,
        };

        Theatre[] theatres =
        [
            new(new("T1"), "T1") { Closed = Sometimes() },
            new(new("T2"), "T2") { Closed = Sometimes(), Specialties = new HashSet<Specialty> { new("general") } },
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
            Surgeries = random.Next(2) == 0 ? [new(Case("begun", CaseKind.NonElective, Steps(1, 4)), new("T1"), new("S1"), now)] : [],
            Waiting = new([Next("w", CaseKind.AddOn)]),
            AddOnHours = [Open],
        };
    }

    /// <summary>One theatre and one surgeon, from an hour before opening.</summary>
    public static Snapshot With(Window shift, params Case[] cases) => new()
    {
        Now = Open.Start - 60,
        Hospital = new(Calendar, [new(new("T1"), "T1")], [new(new("S1"), "S1", [shift])]),
        Cases = cases,
    };

    public static Case Case(string id, CaseKind kind, int minutes) => new()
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
