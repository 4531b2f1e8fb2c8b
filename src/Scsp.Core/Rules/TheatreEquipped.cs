using Scsp.Core.Model;

namespace Scsp.Core.Rules;

/// <summary>(28): the theatre is equipped for every part of the case, or is the one that people chose for it.</summary>
internal sealed class TheatreEquipped : BookingRule
{
    protected override string? Fault(Entry entry, Snapshot snapshot)
    {
        if (entry.Theatre is not { Specialties: { } equipped } theatre || theatre.Id == entry.Case.ChosenTheatre)
        {
            return null;
        }

        if (entry.Case.Specialty is { } needed && !equipped.Contains(needed))
        {
            return $"{theatre.Name} is not equipped for this specialty";
        }

        return entry.Case.OtherSpecialties.Count == 0 || equipped.IsSupersetOf(entry.Case.OtherSpecialties)
            ? null
            : $"{theatre.Name} is not equipped for every part of this case";
    }
}
