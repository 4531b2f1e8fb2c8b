using Scsp.Core.Limits;
using Scsp.Core.Model;
using Scsp.Core.Time;

namespace Scsp.Core.Planning;

/// <summary>Algorithm 1: electives keep their theatre and surgeon, and non-electives try the reserved theatres first.</summary>
internal static class BlockScheduling
{
    /// <summary>The first two loops, for electives that have a block and no time.</summary>
    public static void PlaceElectives(Draft draft)
    {
        var untimed = draft.Unplaced.Where(@case => @case.Block is not null && draft.Snapshot.Published.Of(@case.Id) is null);
        Sequence(draft, [.. untimed.Select(@case => (@case, @case.Block!))], "The case had no workable time");
    }

    /// <summary>Draws up today's elective lists afresh, unless that would lose a booking.</summary>
    public static void Resequence(Draft draft)
    {
        var electives = draft.Movable(draft.Bookings).FindAll(booking => draft.CaseOf(booking).Kind == CaseKind.Elective);
        var undo = draft.Lift(electives);
        Sequence(
            draft,
            [.. electives.Select(booking => (draft.CaseOf(booking), new Block(booking.Theatre, booking.Surgeon)))],
            "Lists are put in order of due date at the start of the day"
        );
        if (electives.Exists(booking => draft.BookingOf(booking.Case) is null))
        {
            undo();
        }
    }

    /// <summary>
    /// The last two loops: one non-elective for each reserved theatre, longest wait first, then the rest anywhere.
    /// </summary>
    public static void PlaceNonElectives(Draft draft)
    {
        HashSet<TheatreId> used = [];
        var waiting = draft.Unplaced.Where(@case => @case.Kind == CaseKind.NonElective);
        var longestWaitingFirst = waiting
            .OrderBy(@case => @case.Listed)
            .ThenBy(@case => @case.Id.Value, StringComparer.Ordinal)
            .ToList();
        foreach (var @case in longestWaitingFirst)
        {
            var anywhere = Openings.EndOfList(draft, @case);
            var reserved = Openings.EndOfList(draft, @case, among: theatre => theatre.Reserved && !used.Contains(theatre.Id));

            // "Such that preoperative waiting time is minimised": a reserved theatre that is busy is not waited for.
            if ((reserved is not null && reserved.Start <= anywhere!.Start ? reserved : anywhere) is { } booking)
            {
                draft.Place(booking);
                used.Add(booking.Theatre);
            }
        }
    }

    private static void Sequence(Draft draft, List<(Case Case, Block Block)> electives, string cause)
    {
        List<Case> homeless = [];
        var inOrder = electives
            .OrderBy(elective => elective.Block.Theatre?.Value, StringComparer.Ordinal)
            .ThenBy(elective => elective.Case.Place)
            .ThenBy(elective => elective.Case.Due)
            .ThenBy(elective => elective.Case.Id.Value, StringComparer.Ordinal);
        foreach (var (@case, block) in inOrder)
        {
            if (InBlock(draft, @case, block) is { } booking)
            {
                draft.Place(booking);
            }
            else
            {
                homeless.Add(@case);
            }

            draft.Explain(@case.Id, cause);
        }

        foreach (var @case in homeless)
        {
            OpenScheduling.Place(draft, @case);
        }
    }

    private static Booking? InBlock(Draft draft, Case @case, Block block)
    {
        var hospital = draft.Snapshot.Hospital;
        var surgeon = hospital.SurgeonsFor(@case).FirstOrDefault(qualified => qualified.Id == block.Surgeon);
        var theatres = hospital
            .TheatresFor(@case)
            .Where(theatre =>
                theatre.Id == (block.Theatre ?? theatre.Id)
                && !theatre.Closed.Any(closed => closed.Contains(Moment.Max(draft.Snapshot.Now, @case.Allowed.Start)))
            );
        return surgeon is null
            ? null
            : theatres
                .Select(theatre =>
                    InListOrder(draft, @case, theatre.Id, surgeon) is { } start
                        ? new Booking(@case.Id, theatre.Id, surgeon.Id, start)
                        : null
                )
                .OfType<Booking>()
                .MinBy(booking => booking.Start);
    }

    // Behind those who should go first, even if there is a gap ahead of them, unless that gap is all that there is.
    private static Moment? InListOrder(Draft draft, Case @case, TheatreId theatre, Surgeon surgeon)
    {
        var behind = draft
            .Of(theatre)
            .Bookings.Where(other => @case.Allowed.Contains(other.Start) && ListOrder.IsBreach(@case, draft.CaseOf(other)))
            .Max(other => (Moment?)other.Start);
        return (behind is null ? null : draft.EarliestStart(@case, theatre, surgeon, behind.Value))
            ?? draft.EarliestStart(@case, theatre, surgeon, Moment.DistantPast);
    }
}
