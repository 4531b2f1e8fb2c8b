using Scsp.Core.Model;
using Scsp.Core.Time;

namespace Scsp.Core.Planning;

/// <summary>The paper knows no deadlines. Live, a non-elective that would miss its own goes ahead of less urgent cases.</summary>
internal static class QueueJumping
{
    public static void Apply(Draft draft)
    {
        var nonElectives = draft.Snapshot.Cases.Where(@case => @case.Kind == CaseKind.NonElective);
        foreach (var urgent in OpenScheduling.ByUrgency(nonElectives, draft.BookingOf))
        {
            var booking = draft.BookingOf(urgent.Id);
            if (booking is null || (booking.Start > urgent.Due && !draft.Snapshot.IsHeld(urgent)))
            {
                Jump(draft, urgent, booking);
            }
        }
    }

    private static void Jump(Draft draft, Case urgent, Booking? late)
    {
        var others = draft.Bookings.Where(booking => MayWait(draft.CaseOf(booking))).ToList();
        others.Sort(Plan.InOrder);
        var undo = draft.Lift(late is null ? others : [.. others, late]);
        if (Openings.FirstGap(draft, urgent, Moment.DistantPast) is not { } sooner || sooner.Start >= late?.Start)
        {
            undo();
            return;
        }

        draft.Place(sooner);
        draft.Explain(urgent.Id, $"A non-elective case must start by {draft.Snapshot.Describe(urgent.Due)}");
        Repair.PushLater(draft, others.Where(booking => draft.Snapshot.MustTreat(booking.Case)));
        Repair.PlaceTheRest(draft);

        bool MayWait(Case other) =>
            !draft.Snapshot.IsHeld(other) && (other.Kind != CaseKind.NonElective || other.Due > urgent.Due);
    }
}
