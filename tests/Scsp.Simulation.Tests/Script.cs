using Scsp.Core.Decisions;
using Scsp.Simulation.Generation;
using Scsp.Simulation.Playing;
using Scsp.Simulation.Scenarios;

namespace Scsp.Simulation.Tests;

/// <summary>Builds a small scenario: rooms R1 and R2, surgeons H1 and H2 always on duty, open from minute 480 to 1080.</summary>
internal sealed class Script(int days = 1)
{
    private readonly List<ScenarioCase> _cases = [];
    private readonly Dictionary<string, int> _durations = [];
    private readonly Dictionary<string, int> _cancellations = [];
    private readonly List<Breakdown> _breakdowns = [];

    public ScenarioLimits? Limits { get; init; }

    public Scenario Scenario =>
        new()
        {
            Days = days,
            Opens = 480,
            Closes = 1080,
            ElectiveDays = [.. Enumerable.Range(0, days)],
            Rooms = [new("R1", ["general"], false), new("R2", ["general"], false)],
            Surgeons = [new("H1", [new(0, 20_000)]), new("H2", [new(0, 20_000)])],
            Limits = Limits,
            Cases = _cases.FindAll(@case => @case.At is null),
            Future = new(_cases.FindAll(@case => @case.At is not null), _durations, _cancellations, _breakdowns),
        };

    /// <summary>Three days of a hospital a third of the paper's size, in which much goes wrong.</summary>
    public static Scenario Eventful(long seed, LimitParameters? limits = null) =>
        ScenarioGenerator.Generate(
            new()
            {
                Days = 3,
                Scale = 0.33,
                NonElectivesPerWeek = 200,
                BreakdownChance = 0.1,
                CancellationChance = 0.1,
                Limits = limits,
            },
            seed
        );

    /// <summary>For H1 in R1, expected to take an hour.</summary>
    public Script Booked(string id, int takes = 60, int day = 0) =>
        Add(New(id, ScenarioCaseKind.Booked) with { DueDay = 30, Booking = new(day, "R1", "H1") }, takes);

    public Script Waiting(string id, int notice, int takes = 60, int? at = null) =>
        Add(New(id, ScenarioCaseKind.Waiting) with { DueDay = 30, Notice = notice, At = at }, takes);

    public Script Emergency(string id, int at, int within = 60, string specialty = "general") =>
        Add(
            New(id, ScenarioCaseKind.NonElective) with
            {
                At = at,
                Within = within,
                Surgeons = ["H2"],
                Specialty = specialty,
            },
            60
        );

    public Script Cancel(string id, int at)
    {
        _cancellations[id] = at;
        return this;
    }

    public Script Break(string room, int from, int to)
    {
        _breakdowns.Add(new(room, from, to));
        return this;
    }

    /// <summary>UP1 shifts a list earlier or later as need be, and here always fills spare time.</summary>
    public Trace Play(string policy = "UP1", bool addOns = true) =>
        Simulator.Run(
            Scenario,
            new EngineSettings
            {
                Policy = policy,
                Reactions = new() { ["D6"] = new() { ["R1"] = 1 } },
            },
            new SimulationOptions { AddOns = addOns }
        );

    private static ScenarioCase New(string id, ScenarioCaseKind kind) =>
        new()
        {
            Id = id,
            Kind = kind,
            Specialty = "general",
            Surgeons = ["H1"],
            Expected = 60,
        };

    private Script Add(ScenarioCase @case, int takes)
    {
        _cases.Add(@case);
        _durations[@case.Id] = takes;
        return this;
    }
}

internal static class TraceReading
{
    /// <summary>"a R1 495-555, b R1 585-645".</summary>
    public static string Lists(this Trace trace) =>
        string.Join(", ", trace.Surgeries.Select(done => $"{done.Case} {done.Room} {done.Start}-{done.End}"));

    public static string Untimed(this Trace trace) =>
        (trace with { Updates = [.. trace.Updates.Select(update => update with { Milliseconds = 0 })] }).ToJson();
}
