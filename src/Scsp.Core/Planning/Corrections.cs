using Scsp.Core.Model;
using Scsp.Core.Time;

namespace Scsp.Core.Planning;

/// <summary>Undoes what a wrong record caused: each displaced case goes back as far as it can without moving another.</summary>
internal static class Corrections
{
    public const string Cause = "The record was corrected";

    /// <summary>The new bookings of the cases that can go back.</summary>
    public static List<Booking> Returns(Snapshot snapshot)
    {
        if (!snapshot.Cases.Any(IsDisplaced))
        {
            return [];
        }

        var displaced = snapshot
            .Cases.Where(IsDisplaced)
            .OrderBy(@case => @case.ReturnTo!.Start)
            .ThenBy(@case => @case.Id.Value, StringComparer.Ordinal)
            .ToList();

        // One that goes back may clear the way for another, whichever was first.
        var draft = Repair.Published(snapshot);
        HashSet<CaseId> returned = [];
        List<Case> moved;
        do
        {
            moved = displaced.FindAll(@case => Return(draft, @case));
            returned.UnionWith(moved.Select(@case => @case.Id));
        } while (moved.Count > 0);

        return [.. returned.Select(id => draft.BookingOf(id)!)];

        bool IsDisplaced(Case @case) =>
            @case is { ReturnTo: { } old, Pinned: false } && !old.IsAt(snapshot.Published.Of(@case.Id));
    }

    /// <summary>The snapshot as it would be had those bookings been published.</summary>
    /// <param name="pins">Whether they are to stay there for this update.</param>
    public static Snapshot Apply(Snapshot snapshot, List<Booking> returns, bool pins)
    {
        var back = new Plan(returns);
        Case Pinned(Case @case) => back.Of(@case.Id) is null ? @case : @case with { Pinned = true };
        return snapshot with
        {
            Cases = pins ? [.. snapshot.Cases.Select(Pinned)] : snapshot.Cases,
            Published = new([.. snapshot.Published.Bookings.Where(booking => back.Of(booking.Case) is null), .. returns]),
        };
    }

    private static bool Return(Draft draft, Case @case)
    {
        var old = @case.ReturnTo!;
        var current = draft.BookingOf(@case.Id);
        if (old.IsAt(current))
        {
            return false;
        }

        var undo = draft.Lift(current is null ? [] : [current]);
        var obstacle = Obstacles.InTheWayOf(old, draft);
        if (obstacle is null)
        {
            draft.Place(old);
            return true;
        }

        var surgeon = draft.Snapshot.Hospital.Find(old.Surgeon);
        var soonest = obstacle.Passes ? draft.EarliestStart(@case, old.Theatre, surgeon!, old.Start) : null;
        if (soonest is { } start && start < (current?.Start ?? Moment.DistantFuture))
        {
            draft.Place(old with { Start = start });
            return true;
        }

        undo();
        return false;
    }
}
