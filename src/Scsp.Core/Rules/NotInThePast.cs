using Scsp.Core.Model;

namespace Scsp.Core.Rules;

/// <summary>(31): nothing starts in the past, and a new booking leaves time for its setup.</summary>
internal sealed class NotInThePast : BookingRule
{
    protected override string? Fault(Entry entry, Snapshot snapshot) =>
        (entry.IsNew ? entry.Held.Start : entry.Booking.Start) < snapshot.Now
            ? $"It is too late to start at {snapshot.Describe(entry.Booking.Start)}"
            : null;
}
