using Scsp.Core.Model;
using Scsp.Records.Facts;
using Scsp.Records.Reading;
using Scsp.Records.Revising;
using Scsp.Records.Statements;
using Scsp.Service.Moving;
using Scsp.Storage.Decisions;

namespace Scsp.Service.Requests;

/// <summary>
/// Decides whether a request about one case can be granted. It changes nothing, so it serves for a preview too.
/// </summary>
internal sealed class CaseEdits(HospitalView view)
{
    public Answer Consider(CaseRequest request)
    {
        var booked = view.Bookings.Where(each => each.Case.Id == request.Case).MinBy(each => each.State);
        return (request, booked) switch
        {
            _ when !view.Files.ContainsKey(request.Case) => Refused.NotFound("There is no such case"),
            (MoveCase move, _) when view.Snapshot.MustTreat(request.Case) => new MoveRequests(view).Move(move),
            (_, null) => Refused.NotNow("The case has no booking"),
            (_, { State: BookingState.Begun }) => Refused.NotNow("The case has begun, or may have (rule NoPreEmption)"),
            (_, { State: BookingState.ToCancel }) => Refused.NotNow("The case was cancelled, or its offer has lapsed"),
            (_, { State: BookingState.LeftAlone }) => Refused.NotNow("This booking can be changed only in the EHR"),
            (PostponeCase, _) => Postpone(booked),
            (AnswerAddOn answer, _) => AddOn(booked, answer.IsComing),
            (SwapCases swap, { State: BookingState.Planned }) => new MoveRequests(view).Swap(swap),
            (PinCase pin, { State: BookingState.Planned }) => Pin(pin),
            _ => Refused.NotNow("The case is on a day that is not being planned yet"),
        };
    }

    private static Done Pin(PinCase request) =>
        new(request.IsPinned ? "Pinned" : "Unpinned") { Consequences = new() { Pins = [new(request.Case, request.IsPinned)] } };

    private Answer Postpone(BookedCase booked)
    {
        if (booked.Case.Kind != CaseKind.Elective)
        {
            return booked.Case.Kind == CaseKind.AddOn
                ? Refused.NotNow("The case has only been offered its time. Decline it instead")
                : Refused.NotNow("Only an elective can be postponed. A non-elective's deadline is a clinician's to change");
        }

        var id = booked.Case.Id;
        var booking = booked.Booking;
        var before = booking.Place.For(id, booking.Resources);
        var given = booking.Note!.FirstGiven;
        var consequences = new Consequences
        {
            Said = [new(StatementKind.Postponed, new(given, given), "Postponed") { Case = id, Appointment = booking.Id }],
            Changed = before is null
                ? []
                : [new(booking.Id, booked.Case, before, booked.Appointment.Status, given) { WasCancelled = true }],
            CanBeUndone = before is not null && booked.State == BookingState.Planned,
        };
        var reason = booked.File.Order.IsStandIn
            ? "Postponed; the case has no order, so someone must book it again"
            : "Postponed; the order stays active, to be booked for another day";
        return Mark(booked, AppointmentStatus.Cancelled, reason, consequences);
    }

    // The answer is the patient's, so it is not a coordinator's to undo.
    private Answer AddOn(BookedCase booked, bool isComing)
    {
        if (!booked.Booking.IsOffer)
        {
            return Refused.NotNow("The case has no offer that waits for the patient's answer");
        }

        var final = new Consequences { CanBeUndone = false };
        var answer = isComing ? "confirmed" : "declined";
        var reason = booked.Booking.IsDateOffer ? $"The patient {answer} the date" : $"The add-on patient {answer}";
        return Mark(booked, isComing ? AppointmentStatus.Booked : AppointmentStatus.Cancelled, reason, final);
    }

    private Edit Mark(BookedCase booked, AppointmentStatus status, string reason, Consequences consequences)
    {
        var move = AppointmentMoves.Stays(booked) with { Status = status, Reason = reason };
        var isInPlan = move.HoldsTime && booked.State == BookingState.Planned;
        var plan = new ManualEdit(booked.Case.Id, isInPlan ? move.To.For(booked.Case.Id, move.Resources) : null, reason);
        return new Edit(view, plan, [move], new Done(reason) { Consequences = consequences });
    }
}
