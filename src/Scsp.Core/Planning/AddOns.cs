using Scsp.Core.Limits;
using Scsp.Core.Model;
using Scsp.Core.Time;

namespace Scsp.Core.Planning;

/// <summary>Short-notice patients from the waiting list.</summary>
internal sealed class AddOns(Draft draft)
{
    /// <summary>Those who could still come today. The list is long, so it is sifted once however many theatres have room.</summary>
    private List<Case> Candidates => field ??=
        [.. draft.Snapshot.Waiting.Cases.Where(
            @case => draft.Snapshot.Now + @case.Notice + @case.Duration <= draft.Today.Open.End)];

    /// <summary>
    /// Ends a theatre's list with the most overdue patient who can be given notice and should be done by closing.
    /// </summary>
    public void Append(Theatre theatre, string cause)
    {
        var (snapshot, hours) = (draft.Snapshot, draft.Today.Open);
        if (!snapshot.AddOnHours.Contains(hours))
        {
            return;
        }

        var free = Moment.Max(draft.EndOfList(theatre.Id), Moment.Max(snapshot.Now, hours.Start));
        var list = draft.Of(theatre.Id).Bookings.Where(booking => booking.Start < draft.Today.Span.End).Select(draft.CaseOf);
        var running = snapshot.Surgeries.Where(begun => begun.Theatre == theatre.Id && begun.End is null);
        var endsWithLast = list.Concat(running.Select(begun => begun.Case))
            .Any(ahead => ahead is { Place: ListPlace.Last, Kind: not CaseKind.NonElective });
        foreach (var @case in endsWithLast ? Candidates.FindAll(@case => @case.Place == ListPlace.Last) : Candidates)
        {
            var from = Moment.Max(free + @case.Setup, snapshot.Now + @case.Notice);
            if (from + @case.Duration > hours.End || !theatre.Takes(@case.Specialty) || draft.BookingOf(@case.Id) is not null)
            {
                continue;
            }

            foreach (var surgeon in snapshot.Hospital.SurgeonsFor(@case))
            {
                if (draft.EarliestStart(@case, theatre.Id, surgeon, from) is { } start && start + @case.Duration <= hours.End)
                {
                    draft.Place(new Booking(@case.Id, theatre.Id, surgeon.Id, start));
                    draft.Explain(@case.Id, cause);
                    return;
                }
            }
        }
    }
}
