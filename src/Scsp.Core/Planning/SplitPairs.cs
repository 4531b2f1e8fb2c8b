using Scsp.Core.Model;
using Scsp.Core.Rules;

namespace Scsp.Core.Planning;

/// <summary>
/// Two cases that people booked close together count as one use of what they share. The planners settle that when they place
/// the second, so if the first moves afterwards, the second may be left short of its usual turnover. This gives it back.
/// </summary>
internal static class SplitPairs
{
    /// <returns>Null if no booking is short of its turnover.</returns>
    public static Draft? Mend(Snapshot snapshot, Plan plan)
    {
        var broken = snapshot.BookedGaps.Count == 0 ? [] : RuleChecker.CheckBookings(snapshot, plan);
        if (broken.Count == 0)
        {
            return null;
        }

        // Placed in order of time, each case meets its partner where that will stay. Pinned ones are tried first all the same.
        bool IsPinned(Booking booking) => snapshot.Find(booking.Case)!.Pinned && snapshot.IsEstablished(booking);
        var draft = PlacedInOrder(snapshot, plan.Bookings.OrderByDescending(IsPinned));
        if (LastBroken(draft) is not null)
        {
            draft = PlacedInOrder(snapshot, plan.Bookings);
        }

        // A case with no place is flagged, which is better than withholding the whole plan.
        while (LastBroken(draft) is { } id)
        {
            draft.Remove(id);
        }

        return draft;
    }

    private static Draft PlacedInOrder(Snapshot snapshot, IEnumerable<Booking> bookings)
    {
        var draft = new Draft(snapshot);
        foreach (var booking in bookings)
        {
            if (snapshot.MustTreat(booking.Case))
            {
                Repair.PushLater(draft, [booking]);
            }
            else if (Obstacles.InTheWayOf(booking, draft) is null)
            {
                draft.Place(booking);
            }
        }

        Repair.PlaceTheRest(draft);
        return draft;
    }

    private static CaseId? LastBroken(Draft draft) =>
        RuleChecker.CheckBookings(draft.Snapshot, new([.. draft.Bookings])) is [.., var last] ? last.Case : null;
}
