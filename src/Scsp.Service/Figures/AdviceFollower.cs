using Scsp.Core.Model;
using Scsp.Records.Reading;
using Scsp.Records.Settings;
using Scsp.Reporting.Facts;
using Scsp.Storage.Decisions;

namespace Scsp.Service.Figures;

/// <summary>A change to one case that people have been shown, and have not yet answered.</summary>
/// <param name="From">Where the case stood when it was advised; null if it had no booking.</param>
/// <param name="To">Each place that is on offer for it, the recommended one first.</param>
internal sealed record OpenAdvice(Place? From, IReadOnlyList<Place> To);

/// <summary>What is remembered between cycles for the figures. Its members are stored by name.</summary>
/// <param name="Trails">By Appointment id.</param>
/// <param name="Open">By case id.</param>
/// <param name="Answered">Until its date's figures are final.</param>
internal sealed record FollowedBookings(
    SortedDictionary<string, BookingTrail> Trails,
    SortedDictionary<string, OpenAdvice> Open,
    List<AdviceRecord> Answered
)
{
    public static FollowedBookings None() => new([], [], []);
}

/// <summary>
/// Tells whether people did as was advised. Advice about one case counts once, however often its time is revised, and ends when
/// the case moves or begins, or when it is no longer given.
/// </summary>
internal sealed class AdviceFollower(FollowedBookings followed)
{
    /// <summary>People round times, and take a while to act.</summary>
    private const int ToleranceMinutes = 15;

    /// <param name="proposals">The revisions that wait for people, the recommended one first.</param>
    public void Follow(HospitalView view, IReadOnlyList<DecisionOutcome> proposals)
    {
        var advised = proposals
            .SelectMany(proposal => proposal.Changes)
            .Where(change => change.After is not null)
            .ToLookup(change => change.Case, change => Place.Of(change.After!));
        foreach (var (id, advice) in followed.Open.ToList())
        {
            var place = PlaceOf(new CaseId(id), view);
            if (place != advice.From || !advised.Contains(new CaseId(id)))
            {
                var wasTaken = place is not null && place != advice.From && advice.To.Any(to => IsAsAdvised(place, to));
                var tags = ReportTagger.Of(view, view.Files.GetValueOrDefault(new CaseId(id)), advice.To[0]);
                followed.Answered.Add(new AdviceRecord(tags, wasTaken));
                followed.Open.Remove(id);
            }
        }

        var recommended = proposals.Take(1).SelectMany(proposal => proposal.Changes).Select(change => change.Case);
        foreach (var id in recommended.Concat(followed.Open.Keys.Select(id => new CaseId(id))).Where(advised.Contains).ToList())
        {
            followed.Open[id.Value] = new OpenAdvice(PlaceOf(id, view), [.. advised[id]]);
        }

        var oldest = view.Snapshot.Hospital.Calendar.DateOf(view.Snapshot.Now - Conventions.LookBack);
        followed.Answered.RemoveAll(answer => answer.Tags.Date < oldest);
    }

    private static bool IsAsAdvised(Place place, Place advised) =>
        place.Theatre == advised.Theatre && Math.Abs(place.Start - advised.Start) <= ToleranceMinutes;

    /// <summary>Where a case was charted as begun, or else where it is booked.</summary>
    private static Place? PlaceOf(CaseId id, HospitalView view)
    {
        var charted = view.Charts.LastOrDefault(chart => chart.Surgery?.Case.Id == id)?.Surgery;
        if (charted is not null)
        {
            return new Place(charted.Theatre, charted.Surgeon, charted.Start);
        }

        return view.Files.GetValueOrDefault(id)?.Bookings.FirstOrDefault(booking => booking.Appointment.IsLive)?.Place;
    }
}
