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
    /// <summary>The least idle time before closing that counts as under-time: about the shortest case with its turnover.</summary>
    private const int UsefulMinutes = 60;

    public void React(Disruption disruption, Reaction reaction)
    {
        switch (disruption.Kind, reaction)
        {
            case (NonElectiveArrival, R1) when draft.BookingOf(disruption.Case!.Value) is null:
                OpenScheduling.Place(draft, draft.Snapshot.Find(disruption.Case.Value)!);
                break;
            case (Breakdown, R1):
                OpenScheduling.Reschedule(draft, [], [.. draft.Unplaced.Where(@case => WasIn(disruption.Theatre, @case))], disruption.Description);
                break;
            case (Underrun, R1a) or (Cancellation, R1):
                ShiftEarlier(disruption);
                break;
            case (Underrun or Overrun or ExpectedOvertime, R1b):
                RescheduleTheatreAndSurgeons(disruption);
                break;
            case (ExpectedUndertime, R1):
                AppendAddOn(disruption);
                break;
            case (_, R2):
                OpenScheduling.Reschedule(draft, Movable(draft.Bookings), [.. draft.Unplaced], disruption.Description);
                if (disruption.Kind == ExpectedUndertime)
                {
                    AppendAddOn(disruption);
                }

                break;
            default:
                // R0 does nothing, and shifting later (R1a of D4 and D7) is the repair with which every update begins.
                break;
        }
    }

    /// <summary>D6 or D7, if a theatre that a disruption touched is now expected to finish well before closing, or after it.</summary>
    public Disruption? Outlook(TheatreId id)
    {
        var (now, hours) = (draft.Snapshot.Now, draft.Today.Open);
        if (now >= hours.End || draft.Snapshot.Hospital.Find(id) is not { } theatre || theatre.Closed.Any(closed => closed.Contains(now)))
        {
            return null;
        }

        var spare = hours.End - Moment.Max(draft.EndOfList(id), Moment.Max(now, hours.Start));
        return spare >= UsefulMinutes ? new(ExpectedUndertime, $"D6 {id}", $"{theatre.Name} is expected to finish early") { Theatre = id, Minutes = spare }
            : spare < 0 ? new(ExpectedOvertime, $"D7 {id}", $"{theatre.Name} is expected to run past closing") { Theatre = id, Minutes = -spare }
            : null;
    }

    private void ShiftEarlier(Disruption disruption)
    {
        var ahead = Moment.DistantPast;
        foreach (var booking in Movable(draft.Of(disruption.Theatre!.Value).Bookings))
        {
            draft.Remove(booking.Case);
            var earliest = draft.EarliestStart(draft.CaseOf(booking), booking.Theatre, draft.Snapshot.Hospital.Find(booking.Surgeon)!, ahead);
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
        IEnumerable<SurgeonId> surgeons = disruption.Surgeon is { } surgeon ? [surgeon] : Movable(list).Select(booking => booking.Surgeon);
        var affected = list.Union(surgeons.Distinct().SelectMany(id => draft.Of(id).Bookings));
        OpenScheduling.Reschedule(draft, Movable(affected), [], disruption.Description);
    }

    private void AppendAddOn(Disruption disruption) =>
        AddOns.Append(draft, draft.Snapshot.Hospital.Find(disruption.Theatre!.Value)!, disruption.Description);

    // An add-on chosen in this update stays where its notice and closing time were checked.
    private List<Booking> Movable(IEnumerable<Booking> bookings) =>
        draft.Movable(bookings.Where(booking => draft.Snapshot.MustTreat(booking.Case)));

    private bool WasIn(TheatreId? theatre, Case @case) => draft.Snapshot.Published.Of(@case.Id)?.Theatre == theatre;
}
