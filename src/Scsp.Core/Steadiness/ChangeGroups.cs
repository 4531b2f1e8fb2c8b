using Scsp.Core.Decisions;
using Scsp.Core.Model;

namespace Scsp.Core.Steadiness;

/// <summary>Sorts changed bookings into groups that have no theatre, person or patient in common, before or after.</summary>
internal static class ChangeGroups
{
    /// <param name="before">Where the cases were.</param>
    /// <returns>In the order of each group's first booking.</returns>
    public static List<List<Booking>> Of(IEnumerable<Booking> changed, Plan before, Snapshot snapshot) =>
        Linked(changed, after => HoldersOf(before.Of(after.Case), after, snapshot));

    /// <summary>Groups that share no anaesthetist or device either, so that one can be published without the others.</summary>
    public static List<List<Change>> Independent(IEnumerable<Change> changes, Snapshot snapshot) =>
        Linked(changes, change =>
            [.. HoldersOf(change.Before, change.After, snapshot), .. change.Before?.Resources ?? [], .. change.After.Resources]
        );

    private static object[] HoldersOf(Booking? before, Booking after, Snapshot snapshot)
    {
        var old = before ?? after;
        var @case = snapshot.Find(after.Case)!;
        return [old.Theatre, old.Surgeon, after.Theatre, after.Surgeon, @case.Patient, .. @case.Team];
    }

    private static List<List<T>> Linked<T>(IEnumerable<T> items, Func<T, object[]> holdersOf)
    {
        var left = items.Select(item => (Item: item, Holders: holdersOf(item))).ToList();
        List<List<T>> groups = [];
        while (left.Count > 0)
        {
            List<T> group = [];
            HashSet<object> shared = [.. left[0].Holders];
            for (var next = 0; next >= 0; next = left.FindIndex(each => shared.Overlaps(each.Holders)))
            {
                group.Add(left[next].Item);
                shared.UnionWith(left[next].Holders);
                left.RemoveAt(next);
            }

            groups.Add(group);
        }

        return groups;
    }
}
