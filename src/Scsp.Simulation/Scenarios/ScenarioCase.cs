using Scsp.Core.Limits;

namespace Scsp.Simulation.Scenarios;

internal enum ScenarioCaseKind
{
    /// <summary>Has a day, a room and a surgeon, and needs a time.</summary>
    Booked,

    /// <summary>May be called in as an add-on.</summary>
    Waiting,

    NonElective,
}

internal sealed record ScenarioCase
{
    public required string Id { get; init; }

    public required ScenarioCaseKind Kind { get; init; }

    public required string Specialty { get; init; }

    /// <summary>Who may operate.</summary>
    public required IReadOnlyList<string> Surgeons { get; init; }

    /// <summary>The others who are on it, from among the scenario's surgeons.</summary>
    public IReadOnlyList<string>? Team { get; init; }

    /// <summary>Those of a combined case's other parts.</summary>
    public IReadOnlyList<string>? OtherSpecialties { get; init; }

    /// <summary>Where the patient is; null if any site will do.</summary>
    public string? Site { get; init; }

    public int Setup { get; init; } = 15;

    public int Cleanup { get; init; } = 15;

    /// <summary>The duration is lognormal with this mean, and with <see cref="Spread"/> as its sigma.</summary>
    public required int Expected { get; init; }

    public double Spread { get; init; } = 0.35;

    /// <summary>Of a booked or waiting case; negative when it is overdue at the outset.</summary>
    public int? DueDay { get; init; }

    /// <summary>Of a booked case.</summary>
    public BlockBooking? Booking { get; init; }

    /// <summary>Minutes of warning that a waiting case needs.</summary>
    public int? Notice { get; init; }

    /// <summary>When it arrives; null for an elective that is known at the outset.</summary>
    public int? At { get; init; }

    /// <summary>Minutes from arrival by which a non-elective should start.</summary>
    public int? Within { get; init; }

    /// <summary>False if it needs no anaesthetist.</summary>
    public bool? Anaesthetist { get; init; }

    /// <summary>The type of each device that it needs.</summary>
    public IReadOnlyList<string>? Equipment { get; init; }

    /// <summary>Where the patient goes from the theatre; to recovery if null.</summary>
    public ScenarioWardName? Ward { get; init; }

    /// <summary>Minutes in that ward; the ward's own figure if null.</summary>
    public int? Stay { get; init; }

    /// <summary>The minute from which the patient is fasted and ready.</summary>
    public int? Ready { get; init; }

    public ListPlace? Place { get; init; }
}

internal sealed record BlockBooking(int Day, string Room, string Surgeon)
{
    /// <summary>The minute for which people booked it; null if the policy gives it a time.</summary>
    public int? Start { get; init; }
}
