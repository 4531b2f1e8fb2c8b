using Scsp.Core.Model;

namespace Scsp.Core.Rules;

/// <summary>(29): the surgeon is one who may operate on this case.</summary>
internal sealed class SurgeonQualified : BookingRule
{
    protected override string? Fault(Entry entry, Snapshot snapshot) =>
        entry.Surgeon is null || !entry.Case.Surgeons.Contains(entry.Surgeon.Id)
            ? $"{snapshot.Hospital.NameOf(entry.Booking.Surgeon)} may not operate on this case"
            : null;
}
