using Scsp.Core.Model;
using Scsp.Core.Rules;

namespace Scsp.Core.Optimisation;

/// <summary>
/// On its way the search may stumble on a gain in a list that the news has nothing to do with. A list that people made is
/// theirs, so such changes are taken back.
/// </summary>
internal sealed class Bystanders(Snapshot snapshot, Plan repaired)
{
    /// <param name="touched">The theatres that the news itself touches.</param>
    /// <returns>Null if there is nothing to take back.</returns>
    public Plan? Restore(Plan searched, IReadOnlySet<TheatreId> touched)
    {
        var plan = searched;
        foreach (var group in Groups([.. searched.Bookings.Where(IsOptionalChange)]))
        {
            if (group.SelectMany(Holders).OfType<TheatreId>().Any(touched.Contains))
            {
                continue;
            }

            // Changes that make way for the news cannot be taken back, and the checker says so.
            var restored = new Plan([.. plan.Bookings.Except(group), .. group.Select(booking => repaired.Of(booking.Case)!)]);
            plan = RuleChecker.CheckBookings(snapshot, restored).Count == 0 ? restored : plan;
        }

        return plan == searched ? null : plan;
    }

    // It could have stood as published, and is not an emergency that was going to be late.
    private bool IsOptionalChange(Booking booking) =>
        snapshot.Published.Of(booking.Case) is { } published
        && published != booking
        && repaired.Contains(published)
        && !(snapshot.Find(booking.Case) is { Kind: CaseKind.NonElective } urgent && published.Start > urgent.Due);

    // Changes that share a theatre or a person, before or after, stand or fall together.
    private IEnumerable<List<Booking>> Groups(List<Booking> changes)
    {
        while (changes.Count > 0)
        {
            List<Booking> group = [];
            HashSet<object> shared = [.. Holders(changes[0])];
            while (changes.Find(booking => shared.Overlaps(Holders(booking))) is { } linked)
            {
                changes.Remove(linked);
                group.Add(linked);
                shared.UnionWith(Holders(linked));
            }

            yield return group;
        }
    }

    private IEnumerable<object> Holders(Booking after)
    {
        var before = repaired.Of(after.Case)!;
        return [before.Theatre, before.Surgeon, after.Theatre, after.Surgeon, .. snapshot.Find(after.Case)!.Team];
    }
}
