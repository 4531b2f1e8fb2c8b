using Scsp.Core.Model;

namespace Scsp.Core.Rules;

/// <summary>A case keeps to its day, and starts no earlier than its patient can be expected.</summary>
internal sealed class WithinAllowedTimes : BookingRule
{
    protected override string? Fault(Entry entry, Snapshot snapshot) =>
        entry.Booking.Start switch
        {
            var start when start < entry.Case.Allowed.Start =>
                $"The patient is not expected before {snapshot.Describe(entry.Case.Allowed.Start)}",
            var start when start >= entry.Case.Allowed.End => "The case would not be treated on its day",
            _ => null,
        };
}
