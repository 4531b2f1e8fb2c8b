using Scsp.Core.Decisions;
using Scsp.Core.Model;
using Scsp.Fhir;
using Scsp.Records.Facts;
using Scsp.Records.Reading;
using Scsp.Records.Revising;
using Scsp.Storage.Decisions;

namespace Scsp.Service.Requests;

/// <summary>A request that has been allowed, and the Appointment that must now be written.</summary>
internal sealed record Edit(ManualEdit Plan, Move Appointment) : Answer(Plan.Reason);

/// <summary>Decides whether a request about one case can be granted. It writes nothing to the EHR.</summary>
internal sealed class CaseEdits(HospitalView view, Ehr ehr, BookingNotes notes)
{
    private readonly Snapshot _snapshot = view.Snapshot;

    public Answer Consider(CaseRequest request)
    {
        var booked = view.Bookings.Where(each => each.Case.Id == request.Case).MinBy(each => each.State);
        return (request, booked) switch
        {
            _ when !view.Files.ContainsKey(request.Case) => Refused.NotFound("There is no such case"),
            (MoveCase move, _) when _snapshot.MustTreat(request.Case) => Move(
                move,
                booked?.State == BookingState.Planned ? booked : null
            ),
            (_, null) => Refused.NotNow("The case has no booking"),
            (_, { State: BookingState.Begun }) => Refused.NotNow("The case has begun, or may have (rule NoPreEmption)"),
            (_, { State: BookingState.ToCancel }) => Refused.NotNow("The case was cancelled, or its offer has lapsed"),
            (_, { State: BookingState.LeftAlone }) => Refused.NotNow("This booking can be changed only in the EHR"),
            (PostponeCase, _) => Postpone(booked),
            (AnswerAddOn answer, _) => AddOn(booked, answer.IsComing),
            (PinCase pin, { State: BookingState.Planned }) => Pin(booked, pin.IsPinned),
            _ => Refused.NotNow("The case is on a day that is not being planned yet"),
        };
    }

    private Done Pin(BookedCase booked, bool isPinned)
    {
        var endOfItsDay = _snapshot.Hospital.Calendar.DayOf(booked.Booking.Start).Span.End;
        notes.Amend(booked.Appointment.Key.Id, note => note with { PinnedUntil = isPinned ? endOfItsDay : null });
        return new Done(isPinned ? "Pinned" : "Unpinned");
    }

    private Answer Move(MoveCase request, BookedCase? booked)
    {
        var (hospital, place) = (_snapshot.Hospital, booked?.Booking.Place);
        if ((request.Theatre ?? place?.Theatre) is not { } theatre || (request.Surgeon ?? place?.Surgeon) is not { } surgeon)
        {
            return Refused.NotNow("The case has no theatre or no surgeon yet, so give both");
        }

        if (hospital.Find(theatre) is null || hospital.Find(surgeon) is null)
        {
            return Refused.NotFound($"There is no such {(hospital.Find(theatre) is null ? "theatre" : "surgeon")}");
        }

        var wanted = new Booking(request.Case, theatre, surgeon, request.Start);
        var where = $"{hospital.NameOf(theatre)}, {_snapshot.Describe(request.Start)}, with {hospital.NameOf(surgeon)}";
        if (wanted.IsAt(_snapshot.Published.Of(request.Case)))
        {
            return new Done($"Left in {where}");
        }

        var unpinned = booked is { Case.Pinned: true } ? WithoutPin(booked) : _snapshot;
        wanted = ManualMove.Staffed(unpinned, wanted);
        if (ManualMove.Check(unpinned, wanted) is [_, ..] broken)
        {
            var reasons = string.Join("; ", broken.Select(violation => $"{violation.Reason} (rule {violation.Rule})"));
            return new Refused(RefusalKind.BreaksRule, reasons) { Violations = broken };
        }

        var edit = new ManualEdit(request.Case, wanted, $"{(booked is null ? "Booked by hand in" : "Moved by hand to")} {where}");
        var moves = new AppointmentMoves(view, edit.ApplyTo(_snapshot, EngineMemory.None)).All();
        return new Edit(edit, moves.First(move => move.Case.Id == request.Case && move.HoldsTime && move.Reason is not null));
    }

    // A pin binds the engine, and not the person who moves the case.
    private Snapshot WithoutPin(BookedCase booked)
    {
        var copy = notes.Copy();
        copy.Amend(booked.Appointment.Key.Id, note => note with { PinnedUntil = null });
        return ehr.Look(copy, _snapshot.Now).Snapshot;
    }

    private static Answer Postpone(BookedCase booked) =>
        booked.Case.Kind switch
        {
            CaseKind.Elective => Mark(
                booked,
                AppointmentStatus.Cancelled,
                booked.File.Order.IsStandIn
                    ? "Postponed; the case has no order, so someone must book it again"
                    : "Postponed; the order stays active, to be booked for another day"
            ),
            CaseKind.AddOn => Refused.NotNow("The case is an add-on that has only been offered. Decline it instead"),
            _ => Refused.NotNow("Only an elective can be postponed. A non-elective's deadline is a clinician's to change"),
        };

    private static Answer AddOn(BookedCase booked, bool isComing) =>
        !booked.Booking.IsOffer ? Refused.NotNow("The case is not an add-on that waits for the patient's answer")
        : isComing ? Mark(booked, AppointmentStatus.Booked, "The add-on patient confirmed")
        : Mark(booked, AppointmentStatus.Cancelled, "The add-on patient declined");

    private static Edit Mark(BookedCase booked, AppointmentStatus status, string reason)
    {
        var move = AppointmentMoves.Stays(booked) with { Status = status, Reason = reason };
        return new Edit(
            new ManualEdit(booked.Case.Id, move.HoldsTime ? move.To.For(booked.Case.Id, move.Resources) : null, reason),
            move
        );
    }
}
