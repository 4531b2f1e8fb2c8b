using Scsp.Core.Model;

namespace Scsp.Core.Rules;

/// <summary>
/// (20), with windows: setup begins while the surgeon is available, and no part of the case falls while they are away.
/// A published booking that starts just as a shift does is left alone, as hospitals book that way.
/// </summary>
internal sealed class SurgeonAvailable : BookingRule
{
    protected override string? Fault(Entry entry, Snapshot snapshot) =>
        entry.Surgeon is { } surgeon && (!entry.BeginsIn(surgeon.Available) || entry.Misses(surgeon))
            ? $"{surgeon.Name} is not available at {snapshot.Describe(entry.Booking.Start)}"
            : null;
}
