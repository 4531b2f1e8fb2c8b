using Scsp.Core.Model;
using Scsp.Core.Time;

namespace Scsp.Core.Planning;

/// <summary>Algorithm 2: each case in turn takes the surgeon and theatre with which it can start soonest.</summary>
internal static class OpenScheduling
{
    /// <returns>Whether the case found a place.</returns>
    public static bool Place(Draft draft, Case @case, Booking? before = null)
    {
        var booking = Openings.EndOfList(draft, @case, before);
        if (booking is not null)
        {
            draft.Place(booking);
        }

        return booking is not null;
    }

    /// <summary>
    /// Places bookings afresh, along with any cases that have none. The heuristic is greedy and can paint itself into a
    /// corner; if it would lose a booking, the draft goes back to how it was.
    /// </summary>
    public static void Reschedule(Draft draft, IReadOnlyList<Booking> bookings, IReadOnlyList<Case> unplaced, string cause)
    {
        var before = bookings.ToDictionary(booking => booking.Case);
        var undo = draft.Lift(bookings);
        var cases = ByUrgency([.. bookings.Select(draft.CaseOf), .. unplaced], id =>
            before.GetValueOrDefault(id) ?? draft.Snapshot.Published.Of(id)
        );
        foreach (var @case in cases)
        {
            var old = before.GetValueOrDefault(@case.Id);
            if (!Place(draft, @case, old) && old is not null)
            {
                foreach (var placed in unplaced)
                {
                    draft.Remove(placed.Id);
                }

                undo();
                return;
            }

            if (draft.BookingOf(@case.Id) != old)
            {
                draft.Explain(@case.Id, cause);
            }
        }
    }

    /// <summary>
    /// The paper leaves the order open. Ours is non-electives by deadline, then the rest by list place, as they stood.
    /// </summary>
    public static List<Case> ByUrgency(IEnumerable<Case> cases, Func<CaseId, Booking?> bookingOf) =>
        [
            .. cases
                .OrderBy(@case =>
                    @case.Kind == CaseKind.NonElective
                        ? (int.MinValue, @case.Due)
                        : ((int)@case.Place, bookingOf(@case.Id)?.Start ?? Moment.DistantFuture)
                )
                .ThenBy(@case => @case.Id.Value, StringComparer.Ordinal),
        ];
}
