using Scsp.Core.Time;
using Scsp.Records.Learning;

namespace Scsp.Records.Facts;

/// <summary>What one resource says, checked once when it is read, so that nothing later can throw on it.</summary>
internal abstract record Fact
{
    public ResourceKey Key { get; init; }

    public string? Version { get; init; }

    /// <summary>Our identifier, on a resource that we created.</summary>
    public string? OurId { get; init; }
}

/// <summary>A resource that concerns us and cannot be used.</summary>
/// <param name="Mentions">Whatever it refers to, which must be handled with care.</param>
internal sealed record SetAside(string Reason, IReadOnlyList<ResourceKey> Mentions) : Fact
{
    /// <summary>An order that may well be an emergency.</summary>
    public bool IsUrgent { get; init; }
}

internal sealed record TheatreFact(string Name, bool IsOutOfUse) : Fact;

internal sealed record ServiceFact(bool IsActive, Codes Specialties, IReadOnlyList<ResourceKey> Locations) : Fact;

internal sealed record PersonFact(string? Name) : Fact;

/// <param name="Hours">Null when the role gives none, which means opening hours.</param>
internal sealed record RoleFact(
    ResourceKey Practitioner,
    string? Name,
    bool IsActive,
    Codes Specialties,
    Window Period,
    IReadOnlyList<WeeklyHours>? Hours,
    IReadOnlyList<Window> Away
) : Fact;

/// <param name="Days">Empty means every day.</param>
/// <param name="To">At or before <paramref name="From"/>, it is on the next day.</param>
internal sealed record WeeklyHours(IReadOnlyList<DayOfWeek> Days, TimeOnly From, TimeOnly To);

internal sealed record ScheduleFact(bool IsActive, IReadOnlyList<ResourceKey> Actors, Window? Horizon) : Fact;

/// <param name="FirstGiven">On our Slots: the start that the patient was first told.</param>
internal sealed record SlotFact(ResourceKey Schedule, SlotStatus Status, Window Time, Moment? FirstGiven) : Fact;

internal enum OrderState
{
    Active,
    Cancelled,
    Completed,

    /// <summary>A draft, or of unknown status: not a case.</summary>
    Other,
}

/// <param name="Subject">The reference to the patient, as written.</param>
/// <param name="Performers">Null when any surgeon of the specialty may operate.</param>
/// <param name="Within">Minutes from <paramref name="Listed"/> by which surgery should start.</param>
internal sealed record OrderFact(
    OrderState State,
    string Subject,
    bool IsNonElective,
    Moment Listed,
    int Within,
    Codes Specialty,
    IReadOnlyList<ResourceKey>? Performers
) : Fact
{
    public int? Minutes { get; init; }

    public int? Notice { get; init; }

    /// <summary>The codes in its <c>orderDetail</c> that bear on limits.</summary>
    public Codes Details { get; init; } = Codes.None;

    /// <summary>When the patient will be fasted and ready, if the hospital waits for that and the order says.</summary>
    public Moment? Ready { get; init; }

    public OrderNames Names { get; init; }

    /// <summary>Null if the subject is not a patient whom the record holds.</summary>
    public ResourceKey? Patient { get; init; }
}

/// <param name="Index">Its place in the Appointment's list.</param>
internal sealed record Participant(int Index, ResourceKey Actor, Codes Types);

/// <param name="End">Null if it gives neither an end nor a length.</param>
internal sealed record AppointmentFact(
    AppointmentStatus Status,
    Moment? Start,
    Moment? End,
    IReadOnlyList<ResourceKey> Orders,
    IReadOnlyList<Participant> Participants,
    IReadOnlyList<ResourceKey> Slots
) : Fact
{
    /// <summary>Whether it holds its time.</summary>
    public bool IsLive =>
        Start is not null
        && Status
            is AppointmentStatus.Proposed
                or AppointmentStatus.Pending
                or AppointmentStatus.Booked
                or AppointmentStatus.Arrived
                or AppointmentStatus.CheckedIn;

    public bool IsCancelled => Status is AppointmentStatus.Cancelled or AppointmentStatus.Noshow;
}

/// <summary>An Encounter in a theatre, or a Procedure.</summary>
/// <param name="IsOver">True even if no end is given.</param>
internal sealed record ProgressFact(
    IReadOnlyList<ResourceKey> Appointments,
    IReadOnlyList<ResourceKey> Orders,
    ResourceKey? Theatre,
    Moment? Start,
    Moment? End,
    bool IsOver,
    IReadOnlyList<ResourceKey> Performers
) : Fact;

/// <param name="IsLapsed">We closed it because the need passed, so we may open it again.</param>
internal sealed record TaskFact(bool IsOpen, bool IsLapsed, string? Description) : Fact;

/// <param name="Type">Its key in <c>Hospital:Equipment</c>.</param>
internal sealed record DeviceFact(string Name, string Type, bool IsOutOfUse) : Fact;

/// <summary>A patient whom we have asked about.</summary>
/// <param name="Born">Null unless children go early.</param>
internal sealed record PatientFact(DateOnly? Born) : Fact;

/// <summary>An active Flag that bears on list order.</summary>
internal sealed record AlertFact(ResourceKey Patient, Codes Codes, Window Period) : Fact;

/// <summary>Our List of a ward's expected arrivals.</summary>
internal sealed record WardListFact(IReadOnlyList<ExpectedStay> Stays) : Fact;

internal sealed record ExpectedStay(ResourceKey? Order, Window Time, string? Stage);

internal enum AppointmentStatus
{
    Proposed,
    Pending,
    Booked,
    Arrived,
    Fulfilled,
    Cancelled,
    Noshow,
    EnteredInError,
    CheckedIn,
    Waitlist,
}

internal enum SlotStatus
{
    Busy,
    Free,
    BusyUnavailable,
    BusyTentative,
    EnteredInError,
}
