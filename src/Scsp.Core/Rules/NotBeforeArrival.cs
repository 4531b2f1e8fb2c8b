using Scsp.Core.Model;

namespace Scsp.Core.Rules;

/// <summary>(34): a non-elective's setup does not begin before the case is known.</summary>
internal sealed class NotBeforeArrival : BookingRule
{
    protected override string? Fault(Entry entry, Snapshot snapshot) =>
        entry.IsNew && entry.Case.Kind == CaseKind.NonElective && entry.Held.Start < entry.Case.Listed
            ? "Setup would begin before the patient arrives"
            : null;
}
