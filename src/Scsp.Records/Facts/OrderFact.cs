using Scsp.Core.Time;
using Scsp.Records.Learning;

namespace Scsp.Records.Facts;

internal enum OrderState
{
    Active,
    Cancelled,
    Completed,

    /// <summary>A draft, a proposal, a plan or an option. Nobody has ordered it yet.</summary>
    NotOrdered,
}

/// <summary>An order for surgery.</summary>
/// <param name="Performers">Null when any surgeon of the specialty may operate.</param>
/// <param name="Within">Minutes from <paramref name="Listed"/> by which surgery should start.</param>
internal sealed record OrderFact(
    OrderState State,
    ResourceKey Patient,
    bool IsNonElective,
    Moment Listed,
    int Within,
    Codes Specialty,
    IReadOnlyList<ResourceKey>? Performers
) : Fact
{
    /// <summary>How the order itself names its patient, which is how we name them in what we write. Null if we cannot.</summary>
    public PatientReference? Subject { get; init; }

    public int? Minutes { get; init; }

    public int? Notice { get; init; }

    /// <summary>Digests of the codes of what is ordered.</summary>
    public Codes Procedure { get; init; } = Codes.None;

    /// <summary>The codes in its <c>orderDetail</c> that bear on limits.</summary>
    public Codes Details { get; init; } = Codes.None;

    /// <summary>When it is ordered for, if it says.</summary>
    public Moment? NotBefore { get; init; }

    /// <summary>When the patient will have fasted, if the hospital waits for that and the order says.</summary>
    public Moment? Fasted { get; init; }

    public OrderNames Names { get; init; }

    /// <summary>The orders that it carries out.</summary>
    public IReadOnlyList<ResourceKey> BasedOn { get; init; } = [];

    /// <summary>Where it is to be done, and then by which organisation, which tell its site.</summary>
    public IReadOnlyList<ResourceKey> Places { get; init; } = [];

    /// <summary>Why we cannot be sure that it means what it seems to. Such an order is never booked.</summary>
    public string? Doubt { get; init; }

    /// <summary>The other orders of its chain, which are this same case.</summary>
    public IReadOnlyList<ResourceKey> Chain { get; init; } = [];

    /// <summary>It stands in for the order that a booking lacks, and has the booking's key.</summary>
    public bool IsStandIn => Key.Type == "Appointment";

    public bool IsUrgent => IsNonElective && State == OrderState.Active;
}

/// <summary>A literal reference, or else an identifier.</summary>
internal sealed record PatientReference(string? Reference, string? System = null, string? Value = null);
