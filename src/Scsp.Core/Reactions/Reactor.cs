using Scsp.Core.Disruptions;
using Scsp.Core.Model;
using Scsp.Core.Planning;
using Scsp.Core.Time;
using static Scsp.Core.Disruptions.DisruptionKind;
using static Scsp.Core.Reactions.Reaction;

namespace Scsp.Core.Reactions;

/// <summary>Algorithm 3: what each reaction does to a draft that has already been repaired.</summary>
internal sealed class Reactor(Draft draft)
{
    /// <summary>
    /// The least idle time before closing that counts as under-time: about the shortest case with its turnover.
    /// </summary>
    private const int UsefulMinutes = 60;

    public void React(List<Response> responses)
    {
        // Rescheduling everything leaves no trace of having done so a moment before, so only the last R2 is carried out.
        var lastInFull = responses.FindLast(response => response.Reaction == R2);
        foreach (var (disruption, reaction) in responses.Where(response => response.Reaction != R2 || response == lastInFull))
        {
            Rearrange(disruption, reaction ?? R0);
        }

        // Add-ons come last. A list that was rescheduled behind a new add-on would wait for the end of that patient's notice.
        var addOns = new AddOns(draft);
        var undertimes = responses.Where(response =>
            response is { Disruption.Kind: ExpectedUndertime, Reaction: R1 or R2 }
        );
        foreach (var (disruption, _) in undertimes)
        {
            addOns.Append(draft.Snapshot.Hospital.Find(disruption.Theatre!.Value)!, disruption.Description);
        }
    }

    /// <summary>
    /// D6 or D7 for each theatre that a disruption touched, if it should now finish well before closing, or after it.
    /// </summary>
    public IEnumerable<Disruption> Outlooks(IEnumerable<Disruption> disruptions) =>
        disruptions
            .Select(disruption =>
                disruption.Kind == NonElectiveArrival ? draft.BookingOf(disruption.Case!.Value)?.Theatre : disruption.Theatre
            )
            .OfType<TheatreId>()
            .Distinct()
            .Select(Outlook)
            .OfType<Disruption>();

    private void Rearrange(Disruption disruption, Reaction reaction)
    {
        switch (disruption.Kind, reaction)
        {
            case (NonElectiveArrival, R1) when draft.BookingOf(disruption.Case!.Value) is null:
                OpenScheduling.Place(draft, draft.Snapshot.Find(disruption.Case.Value)!);
                break;
            case (Breakdown, R1):
                OpenScheduling.Reschedule(
                    draft,
                    [],
                    [.. draft.Unplaced.Where(@case => WasIn(disruption.Theatre, @case))],
                    disruption.Description
                );
                break;
            case (Underrun, R1a) or (Cancellation, R1):
                ShiftEarlier(disruption);
                break;
            case (Underrun or Overrun or ExpectedOvertime, R1b):
                RescheduleTheatreAndSurgeons(disruption);
                break;
            case (_, R2):
                OpenScheduling.Reschedule(draft, draft.Movable(draft.Bookings), [.. draft.Unplaced], disruption.Description);
                break;
            default:
                // R0 does nothing, and shifting later (R1a of D4 and D7) is the repair with which every update begins.
                break;
        }
    }

    private Disruption? Outlook(TheatreId id)
    {
        if (draft.Snapshot.Hospital.Find(id) is not { } theatre)
        {
            return null;
        }

        var now = draft.Snapshot.Now;
        var hours = theatre.OpenOn(draft.Today);
        if (now >= hours.End || theatre.Closed.Any(closed => closed.Contains(now)))
        {
            return null;
        }

        var spare = hours.End - Moment.Max(draft.EndOfList(id), Moment.Max(now, hours.Start));
        var expected = $"{theatre.Name} is expected to";
        return spare switch
        {
            >= UsefulMinutes => new(ExpectedUndertime, $"D6 {id}", $"{expected} finish early") { Theatre = id, Minutes = spare },
            < 0 => new(ExpectedOvertime, $"D7 {id}", $"{expected} run past closing") { Theatre = id, Minutes = -spare },
            _ => null,
        };
    }

    private void ShiftEarlier(Disruption disruption)
    {
        var ahead = Moment.DistantPast;
        foreach (var booking in draft.Movable(draft.Of(disruption.Theatre!.Value).Bookings))
        {
            draft.Remove(booking.Case);
            var earliest = draft.EarliestStart(
                draft.CaseOf(booking),
                booking.Theatre,
                draft.Snapshot.Hospital.Find(booking.Surgeon)!,
                ahead
            );
            ahead = Moment.Min(earliest ?? booking.Start, booking.Start);
            draft.Place(booking with { Start = ahead });
            if (ahead < booking.Start)
            {
                draft.Explain(booking.Case, disruption.Description);
            }
        }
    }

    private void RescheduleTheatreAndSurgeons(Disruption disruption)
    {
        var list = draft.Of(disruption.Theatre!.Value).Bookings.ToList();
        IEnumerable<SurgeonId> surgeons = disruption.Surgeon is { } surgeon
            ? [surgeon]
            : draft.Movable(list).Select(booking => booking.Surgeon);
        var affected = list.Union(surgeons.Distinct().SelectMany(id => draft.Of(id).Bookings));
        OpenScheduling.Reschedule(draft, draft.Movable(affected), [], disruption.Description);
    }

    private bool WasIn(TheatreId? theatre, Case @case) => draft.Snapshot.Published.Of(@case.Id)?.Theatre == theatre;
}
