using Scsp.Core.Model;

namespace Scsp.Core.Rules;

/// <summary>(28): the theatre is equipped for the case's specialty.</summary>
internal sealed class TheatreEquipped : BookingRule
{
    protected override string? Fault(Entry entry, Snapshot snapshot) =>
        entry is { Theatre.Specialties: { } equipped, Case.Specialty: { } needed } && !equipped.Contains(needed)
            ? $"{entry.Theatre.Name} is not equipped for this specialty"
            : null;
}
