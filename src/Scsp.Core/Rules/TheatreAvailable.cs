using Scsp.Core.Model;

namespace Scsp.Core.Rules;

/// <summary>Setup begins while the theatre may begin a case. A published booking may start just as that time does.</summary>
internal sealed class TheatreAvailable : BookingRule
{
    protected override string? Fault(Entry entry, Snapshot snapshot) =>
        entry.Theatre is { } theatre && !entry.BeginsIn(theatre.Available)
            ? $"{theatre.Name} is not open at {snapshot.Describe(entry.Booking.Start)}"
            : null;
}
