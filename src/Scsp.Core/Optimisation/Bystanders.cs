using Scsp.Core.Model;
using Scsp.Core.Rules;
using Scsp.Core.Steadiness;

namespace Scsp.Core.Optimisation;

/// <summary>
/// On its way the search may stumble on a gain in a list that the news has nothing to do with. Nobody would understand why it
/// had changed, so such changes are taken back.
/// </summary>
internal sealed class Bystanders(Snapshot snapshot, Plan repaired)
{
    /// <param name="touched">The theatres that the news itself touches.</param>
    /// <returns>Null if there is nothing to take back.</returns>
    public Plan? Restore(Plan searched, IReadOnlySet<TheatreId> touched)
    {
        var plan = searched;
        foreach (var group in ChangeGroups.Of(searched.Bookings.Where(IsOptionalChange), repaired, snapshot))
        {
            if (group.Exists(booking => Touches(booking, touched)))
            {
                continue;
            }

            // Changes that make way for the news cannot be taken back, and the checker says so.
            var restored = new Plan([.. plan.Bookings.Except(group), .. group.Select(booking => repaired.Of(booking.Case)!)]);
            plan = RuleChecker.CheckBookings(snapshot, restored).Count == 0 ? restored : plan;
        }

        return plan == searched ? null : plan;
    }

    // It could have stood as published, and is not an emergency that gains by the change.
    private bool IsOptionalChange(Booking booking) =>
        snapshot.Published.Of(booking.Case) is { } published
        && published != booking
        && repaired.Contains(published)
        && !(snapshot.Find(booking.Case) is { Kind: CaseKind.NonElective } urgent && IsHurried(urgent, published, booking));

    private static bool IsHurried(Case urgent, Booking published, Booking booking) =>
        published.Start > urgent.Due || booking.Start < published.Start;

    private bool Touches(Booking after, IReadOnlySet<TheatreId> theatres) =>
        theatres.Contains(after.Theatre) || theatres.Contains(repaired.Of(after.Case)!.Theatre);
}
