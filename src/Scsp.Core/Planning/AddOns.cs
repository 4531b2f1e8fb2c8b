using Scsp.Core.Limits;
using Scsp.Core.Model;
using Scsp.Core.Time;

namespace Scsp.Core.Planning;

/// <summary>Short-notice patients from the waiting list.</summary>
internal sealed class AddOns(Draft draft)
{
    /// <summary>From when the first theatre opens today until the last closes.</summary>
    private readonly Window _hours = draft.Snapshot.Hospital.OpenOn(draft.Today);

    /// <summary>
    /// Those who could still come today. The list is long, so it is sifted once however many theatres have room, and a patient
    /// who is booked, or whom no surgeon could take anywhere, is struck off.
    /// </summary>
    private (Case? Case, int Minutes)[] Candidates =>
        field ??= [
            .. draft
                .Snapshot.Waiting.Cases.Where(@case => draft.Snapshot.Now + @case.Notice + @case.Duration <= _hours.End)
                .Select(@case => (@case, @case.Setup + @case.Duration)),
        ];

    /// <summary>
    /// Ends a theatre's list with the most overdue patient who can be given notice and should be done by closing.
    /// </summary>
    public void Append(Theatre theatre, string cause)
    {
        if (!draft.Snapshot.AddOnHours.Contains(draft.Today.Open))
        {
            return;
        }

        var open = theatre.OpenOn(draft.Today);
        var hours = theatre.HoursOn(draft.Today);
        var free = Moment.Max(draft.EndOfList(theatre.Id), Moment.Max(draft.Snapshot.Now, open.Start));
        var earliestPlace = HasCaseThatGoesLast(theatre.Id) ? ListPlace.Last : ListPlace.Early;
        foreach (ref var candidate in Candidates.AsSpan())
        {
            var @case = free + candidate.Minutes <= open.End ? candidate.Case : null;
            if (@case is null || @case.Place < earliestPlace || !theatre.Suits(@case))
            {
                continue;
            }

            if (draft.BookingOf(@case.Id) is not null || Opening(@case, null, _hours.Start, [_hours]) is null)
            {
                candidate.Case = null;
            }
            else if (Opening(@case, theatre.Id, free, hours) is var (surgeon, start))
            {
                draft.Place(new Booking(@case.Id, theatre.Id, surgeon, start));
                draft.Explain(@case.Id, cause);
                return;
            }
        }
    }

    private (SurgeonId Surgeon, Moment Start)? Opening(Case @case, TheatreId? theatre, Moment free, IReadOnlyList<Window> hours)
    {
        foreach (var open in hours)
        {
            var from = Moment.Max(Moment.Max(free, open.Start) + @case.Setup, draft.Snapshot.Now + @case.Notice);
            foreach (var surgeon in draft.Snapshot.Hospital.SurgeonsFor(@case))
            {
                if (draft.EarliestStart(@case, theatre, surgeon, from) is { } start && start + @case.Duration <= open.End)
                {
                    return (surgeon.Id, start);
                }
            }
        }

        return null;
    }

    private bool HasCaseThatGoesLast(TheatreId theatre) =>
        draft
            .Of(theatre)
            .Holders.Select(holder =>
                holder switch
                {
                    Booking booking when booking.Start < draft.Today.Span.End => draft.CaseOf(booking),
                    Surgery { End: null } running => running.Case,
                    _ => null,
                }
            )
            .Any(ahead => ahead is { Place: ListPlace.Last, Kind: not CaseKind.NonElective });
}
