using Scsp.Core.Model;
using Scsp.Core.Rules;

namespace Scsp.Core.Optimisation;

/// <summary>
/// On its way the search may stumble on a gain in a list that the news has nothing to do with. A list that people made is
/// theirs, so such changes are taken back.
/// </summary>
internal static class Bystanders
{
    /// <param name="touched">The theatres that the news itself touches.</param>
    /// <returns>Null if there is nothing to take back.</returns>
    public static Plan? Restore(Snapshot snapshot, Plan repaired, Plan searched, IEnumerable<TheatreId> touched)
    {
        HashSet<object> involved = [.. touched.Cast<object>()];
        var news = snapshot.Cases.Where(@case => IsNews(@case, snapshot.Published.Of(@case.Id), repaired.Of(@case.Id)));
        foreach (var @case in news)
        {
            involved.UnionWith(Holders(searched.Of(@case.Id)));
        }

        // Whatever shares a theatre or a person with a change that is involved is involved too.
        var apart = searched.Bookings.Where(booking => !repaired.Contains(booking)).ToList();
        while (apart.Find(booking => involved.Overlaps(BeforeAndAfter(booking))) is { } linked)
        {
            apart.Remove(linked);
            involved.UnionWith(BeforeAndAfter(linked));
        }

        if (apart.Count == 0)
        {
            return null;
        }

        // A change that frees a bed or a device for the news has to stay.
        var asTheyWere = apart.Select(booking => repaired.Of(booking.Case)).OfType<Booking>();
        var restored = new Plan([.. searched.Bookings.Except(apart), .. asTheyWere]);
        return RuleChecker.CheckBookings(snapshot, restored).Count == 0 ? restored : null;

        IEnumerable<object> BeforeAndAfter(Booking booking) =>
            Holders(booking).Concat(Holders(snapshot.Published.Of(booking.Case)));

        IEnumerable<object> Holders(Booking? booking) =>
            booking is null ? [] : [booking.Case, booking.Theatre, booking.Surgeon, .. snapshot.Find(booking.Case)!.Team];
    }

    private static bool IsNews(Case @case, Booking? published, Booking? repaired) =>
        published is null || published != repaired || (@case.Kind == CaseKind.NonElective && published.Start > @case.Due);
}
