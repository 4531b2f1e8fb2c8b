using Scsp.Core.Model;

namespace Scsp.Core.Rules;

/// <summary>(18): no case holds a theatre that is out of use.</summary>
internal sealed class TheatreInUse : BookingRule
{
    protected override string? Fault(Entry entry, Snapshot snapshot) =>
        entry.Theatre is null || (entry.Theatre.Closed.Count > 0 && entry.Theatre.Closed.Any(entry.Held.Overlaps))
            ? $"{snapshot.Hospital.NameOf(entry.Booking.Theatre)} is out of use"
            : null;
}
