using Scsp.Core.Time;
using Scsp.Fhir.Client;
using Scsp.Records.Facts;
using Scsp.Records.Settings;

namespace Scsp.Fhir.Mirroring;

/// <summary>Settles what became of the copies that no search listed. Absence from a search is not a cancellation.</summary>
internal sealed class Absences(Mirror mirror, DirectReader direct, Moment now)
{
    /// <summary>Fewer deletions than this are never taken for a broken feed, unless they leave no theatre or surgeon.</summary>
    private const int FewestSuspicious = 5;

    private static readonly string[] Guarded =
    [
        "Location",
        "HealthcareService",
        "PractitionerRole",
        "ServiceRequest",
        "Appointment",
    ];

    /// <param name="listed">How many resources the searches did list.</param>
    /// <returns>Why the feed looks empty, if it does. Those deletions have then not been believed.</returns>
    public async Task<string?> SettleAsync(
        IEnumerable<ResourceKey> unlisted,
        int listed,
        bool trustDeletions,
        CancellationToken cancellation
    )
    {
        var found = await direct.FetchAsync(unlisted.Where(key => IsCurrent(mirror.Find<Fact>(key))), cancellation);
        var losses = trustDeletions ? [] : Guarded.Select(type => SuspiciousLoss(type, found)).OfType<string>().ToList();
        direct.Accept(found.Where(entry => !entry.Value.IsGone || losses.Count == 0));
        if (losses.Count > 0)
        {
            return $"The EHR suddenly lacks {string.Join(" and ", losses)}";
        }

        // A theatre that the settings name may have no type, and is then found by no search.
        var hasLostTheatres = listed == 0 && found.Any(entry => entry.Key.Type != "Location" && !entry.Value.IsFromSearch);
        return !trustDeletions && hasLostTheatres ? "The EHR's searches suddenly find nothing" : null;
    }

    private string? SuspiciousLoss(string type, Dictionary<ResourceKey, Lookup> found)
    {
        var had = mirror.All<Fact>().Count(fact => fact.Key.Type == type && IsCurrent(fact));
        var gone = found.Count(entry => entry.Key.Type == type && entry.Value.IsGone);
        var leavesNone = gone > 1 && gone == had && type is not ("ServiceRequest" or "Appointment");
        var isSuspicious = gone >= FewestSuspicious ? gone * 2 > had : leavesNone;
        return isSuspicious ? $"{gone} of its {had} {type} resources" : null;
    }

    private bool IsCurrent(Fact? fact) =>
        fact switch
        {
            null or TaskFact { IsOpen: false } => false,
            AppointmentFact appointment => !((appointment.End ?? appointment.Start) < now - Conventions.LookBack),
            ProgressFact progress => !(progress.End < now - Conventions.LookBack),
            _ => true,
        };
}
