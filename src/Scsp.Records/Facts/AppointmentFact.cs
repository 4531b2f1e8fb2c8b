using Scsp.Core.Time;

namespace Scsp.Records.Facts;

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

/// <param name="Index">Its place in the Appointment's list.</param>
internal sealed record Participant(int Index, ResourceKey Actor, Codes Types)
{
    public bool HasAccepted { get; init; }

    public bool HasDeclined { get; init; }

    public bool IsPractitioner => Actor.Type is "Practitioner" or "PractitionerRole";
}

/// <param name="End">Null if it gives no length that can be believed.</param>
internal sealed record AppointmentFact(
    AppointmentStatus Status,
    Moment? Start,
    Moment? End,
    IReadOnlyList<ResourceKey> Orders,
    IReadOnlyList<Participant> Participants,
    IReadOnlyList<ResourceKey> Slots
) : Fact
{
    public Codes Specialty { get; init; } = Codes.None;

    /// <summary>The code of why it was cancelled, if it gives one.</summary>
    public string? CancellationReason { get; init; }

    /// <summary>On a date that we offered from the waiting list, when the offer lapses.</summary>
    public Moment? AnswerBy { get; init; }

    /// <summary>What is wrong with its times. It is still used, with the length that its case is expected to take.</summary>
    public string? Fault { get; init; }

    /// <summary>Why we cannot be sure that it means what it seems to. It holds its time, and we never change it.</summary>
    public string? Doubt { get; init; }

    /// <summary>Whether it has a time, and is still to happen or happening.</summary>
    public bool IsLive =>
        Start is not null
        && (HasPatientArrived || Status is AppointmentStatus.Proposed or AppointmentStatus.Pending or AppointmentStatus.Booked);

    public bool IsFulfilled => Status == AppointmentStatus.Fulfilled;

    public bool HoldsTime => IsLive || (IsFulfilled && Start is not null);

    public bool HasPatientArrived => Status is AppointmentStatus.Arrived or AppointmentStatus.CheckedIn;

    public bool IsCancelled => Status is AppointmentStatus.Cancelled or AppointmentStatus.Noshow;

    public int? Minutes => End - Start is > 0 and var minutes ? minutes : null;

    public ResourceKey? Patient => PatientParty?.Actor;

    public Participant? PatientParty => Participants.FirstOrDefault(party => party.Actor.Type == "Patient");
}
