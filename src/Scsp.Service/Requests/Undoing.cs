using Scsp.Records.Facts;
using Scsp.Records.Reading;
using Scsp.Records.Revising;
using Scsp.Service.Moving;

namespace Scsp.Service.Requests;

/// <summary>
/// Takes back the last action. Bookings go back where they were, and whatever has since taken their time gives way.
/// </summary>
internal sealed class Undoing(HospitalView view)
{
    public Answer Consider(UndoAction request, LastAction? last)
    {
        if (last?.IsRecent(view.Snapshot.Now) != true)
        {
            return Refused.NotNow("There is nothing to undo");
        }

        var changed = last.Reversal.Changed;
        if ((request.Id ?? last.Id) != last.Id || !changed.All(CanReturn))
        {
            return new Refused(RefusalKind.Overtaken, "Events have overtaken that action, so it cannot be undone");
        }

        var text = $"Undid \"{last.Text}\"";
        if (changed.Count == 0)
        {
            return new Done(text) { Consequences = last.Reversal };
        }

        var revived = changed.Where(prior => prior.WasCancelled).ToList();
        var whole = view with
        {
            Snapshot = view.Snapshot with { Cases = [.. view.Snapshot.Cases, .. revived.Select(each => each.Case)] },
        };
        var rearrangement = new Rearrangement(whole, [.. changed.Select(prior => prior.Before)], makesRoom: true);
        if (rearrangement.Clashes.Count > 0)
        {
            return rearrangement.Refusal();
        }

        var edit = rearrangement.AsEdit("Put back by an undo to", [.. revived.Select(Revival)]);
        var consequences = last.Reversal with
        {
            Said = [.. last.Reversal.Said, .. rearrangement.ExtraPlaces],
            Waived = rearrangement.Forecasts.Count > 0 ? [.. rearrangement.Bookings.Select(booking => booking.Case)] : [],
        };
        return edit with { IfWritten = new Done(text) { Consequences = consequences } };
    }

    private bool CanReturn(PriorBooking prior)
    {
        var file = view.Files.GetValueOrDefault(prior.Case.Id);
        return prior.WasCancelled
            ? file is { Order.State: OrderState.Active, Progress.Count: 0 }
                && !view.Snapshot.MustTreat(file.Id)
                && file.Bookings.Any(booking => booking.Id == prior.Appointment && booking.Appointment.IsCancelled)
                && !file.Bookings.Any(booking => booking.Appointment.HoldsTime)
            : view.Snapshot.Published.Of(prior.Case.Id) is not null && IsNotRebooked(prior, file!);
    }

    // The engine may have shifted it since, but a person who has moved it in the EHR has the last word.
    private static bool IsNotRebooked(PriorBooking prior, CaseFile file) =>
        file.Bookings.Any(booking => booking.Id == prior.Appointment && booking.Note?.FirstGiven == prior.FirstGiven);

    private Move Revival(PriorBooking prior)
    {
        var file = view.Files[prior.Case.Id];
        var cancelled = file.Bookings.First(booking => booking.Id == prior.Appointment);
        return new Move(
            cancelled.Appointment.Key,
            file,
            prior.Case,
            cancelled,
            Place.Of(prior.Before),
            prior.Status,
            Reason: null
        );
    }
}
