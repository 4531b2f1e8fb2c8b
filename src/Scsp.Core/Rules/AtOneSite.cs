using Scsp.Core.Model;

namespace Scsp.Core.Rules;

/// <summary>The patient, the theatre and the surgeon are at one site, as far as their sites are known.</summary>
internal sealed class AtOneSite : BookingRule
{
    protected override string? Fault(Entry entry, Snapshot snapshot)
    {
        var ofTheatre = entry.Booking.Theatre == entry.Case.ChosenTheatre ? null : entry.Theatre?.Site;
        if ((entry.Case.Site ?? ofTheatre) is not { } site)
        {
            return null;
        }

        if (ofTheatre is not null && ofTheatre != site)
        {
            return $"{entry.Theatre!.Name} is at another site";
        }

        return entry.Surgeon is { Sites.Count: > 0 } surgeon && !surgeon.Sites.Contains(site)
            ? $"{surgeon.Name} does not work at this site"
            : null;
    }
}
