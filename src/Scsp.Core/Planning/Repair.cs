using Scsp.Core.Model;
using Scsp.Core.Time;

namespace Scsp.Core.Planning;

/// <summary>The least that keeps a plan feasible: what can stand stands, and the rest is pushed later, in order.</summary>
internal static class Repair
{
    /// <summary>A draft of the published plan. A booking that waiting cannot cure is left unplaced.</summary>
    public static Draft Published(Snapshot snapshot)
    {
        var draft = new Draft(snapshot);
        var bookings = snapshot.Published.Bookings.Where(booking => snapshot.MustTreat(booking.Case)).ToList();

        // A person's choice outranks a setup that may have begun, and both outrank the order of the list.
        var pinnedFirst = bookings
            .Where(booking => snapshot.IsHeld(draft.CaseOf(booking)))
            .OrderBy(booking => !draft.CaseOf(booking).Pinned);
        foreach (var held in pinnedFirst)
        {
            if (Obstacles.InTheWayOf(held, draft) is null)
            {
                draft.Place(held);
            }
        }

        PushLater(draft, bookings.Where(booking => draft.BookingOf(booking.Case) is null));
        return draft;
    }

    /// <summary>Puts each booking back as it is, or else as soon after that as its theatre, surgeon and needs allow.</summary>
    public static void PushLater(Draft draft, IEnumerable<Booking> bookings)
    {
        foreach (var booking in bookings)
        {
            if (Obstacles.InTheWayOf(booking, draft) is not { } obstacle)
            {
                draft.Place(booking);
                continue;
            }

            draft.Explain(booking, obstacle);
            var @case = draft.CaseOf(booking);
            var surgeon = draft.Snapshot.Hospital.Find(booking.Surgeon);
            var later = obstacle.Passes ? draft.EarliestStart(@case, booking.Theatre, surgeon!, booking.Start) : null;
            if (later is { } start && !IsLongWaitForNonElective(@case, booking, start))
            {
                draft.Place(booking with { Start = start });
            }
        }
    }

    /// <summary>
    /// Constraint (32), the last step of any update: each case still unplaced takes a gap wherever there is one,
    /// non-electives first, and electives no earlier than they were told if that can be helped.
    /// </summary>
    public static void PlaceTheRest(Draft draft)
    {
        foreach (var @case in OpenScheduling.ByUrgency(draft.Unplaced, draft.Snapshot.Published.Of))
        {
            var told = @case.Kind == CaseKind.NonElective ? null : draft.Snapshot.Published.Of(@case.Id)?.Start;
            var asTold = told is { } from ? Openings.FirstGap(draft, @case, from) : null;
            if ((asTold ?? Openings.FirstGap(draft, @case, Moment.DistantPast)) is { } gap)
            {
                draft.Place(gap);
            }
        }
    }

    // A non-elective has no day to keep to, so without this it would wait for its surgeon's next shift, days away.
    private static bool IsLongWaitForNonElective(Case @case, Booking booking, Moment start) =>
        @case.Kind == CaseKind.NonElective && !@case.Pinned && start > @case.Due && start - booking.Start > 60;
}
