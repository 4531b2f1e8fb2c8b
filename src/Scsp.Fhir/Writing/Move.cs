using Scsp.Core.Model;
using Scsp.Core.Time;
using Scsp.Fhir.Contract;
using Scsp.Fhir.Reading;
using static Hl7.Fhir.Model.Appointment;

namespace Scsp.Fhir.Writing;

/// <summary>What one Appointment is to become.</summary>
/// <param name="Key">For a new one, the id that we give it.</param>
/// <param name="From">Null for a new one.</param>
/// <param name="Reason">Null if it only needs its Slot.</param>
internal sealed record Move(ResourceKey Key, CaseFile File, Case Case, TheatreBooking? From, Place To, AppointmentStatus Status, string? Reason)
{
    public bool HoldsTime => Status is not (AppointmentStatus.Cancelled or AppointmentStatus.Waitlist);

    public Window Time => Case.SurgeryFrom(To.Start);

    /// <summary>Whether this takes time that another's booking holds until that one is moved.</summary>
    public bool WaitsFor(Move other) => HoldsTime && other.From is { Appointment.IsLive: true } held && Clash(Case, To, other.Case, held.Place);

    public static bool Clash(Case one, Place here, Case other, Place there) =>
        (one.Patient == other.Patient && one.SurgeryFrom(here.Start).Overlaps(other.SurgeryFrom(there.Start)))
        || (one.HeldFrom(here.Start).Overlaps(other.HeldFrom(there.Start))
            && ((here.Theatre is not null && here.Theatre == there.Theatre) || (here.Surgeon is not null && here.Surgeon == there.Surgeon)));
}
