using Scsp.Core.Model;

namespace Scsp.Core.Rules;

/// <summary>(35): a patient is called from the waiting list only for surgery that should fit within opening hours.</summary>
internal sealed class AddOnWithinHours : BookingRule
{
    protected override string? Fault(Entry entry, Snapshot snapshot) =>
        !snapshot.MustTreat(entry.Case.Id) && !snapshot.AddOnHours.Any(hours => hours.Contains(entry.Operating))
            ? "An add-on must fit within the opening hours of an elective day"
            : null;
}
