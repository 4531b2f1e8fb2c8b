using Scsp.Core.Model;

namespace Scsp.Core.Rules;

/// <summary>Anaesthesia does not start before the patient is fasted and ready.</summary>
internal sealed class PatientReady : BookingRule
{
    protected override string? Fault(Entry entry, Snapshot snapshot) =>
        entry.Case.Ready is { } ready && entry.Booking.Start < ready
            ? $"The patient is not fasted or ready until {snapshot.Describe(ready)}"
            : null;
}
