using Scsp.Core.Model;
using Scsp.Core.Time;
using Scsp.Records.Reading;
using Scsp.Records.Settings;
using Scsp.Records.Statements;
using Scsp.Service.Requests;

namespace Scsp.Service.Statements;

/// <summary>Takes a person's word on how one case is going, unless the EHR or the clock says that it cannot be so.</summary>
internal sealed class ProgressIntake(HospitalView view, List<Statement> standing)
{
    private readonly Snapshot _snapshot = view.Snapshot;
    private readonly Moment _now = view.Snapshot.Now;

    public Answer Consider(StateProgress request)
    {
        if (!view.Files.ContainsKey(request.Case))
        {
            return Refused.NotFound("There is no such case");
        }

        var booked = view
            .Bookings.Where(each => each.Case.Id == request.Case && each.State != BookingState.ToCancel)
            .MinBy(each => Math.Abs(each.Booking.Start - _now));
        if (booked?.Booking.Place.Theatre is not { } theatre || Math.Abs(booked.Booking.Start - _now) > Conventions.Day)
        {
            return Refused.NotNow("The case has no booking in a theatre within a day of now. Book or move it first");
        }

        var surgery =
            booked.State == BookingState.Begun ? _snapshot.Surgeries.LastOrDefault(each => each.Case.Id == request.Case) : null;
        var own = standing.FindAll(statement => statement.Appointment == booked.Booking.Id);
        var at = request.At ?? _now;
        if (Objection(request.Kind, at, booked, surgery, own) is { } refusal)
        {
            return refusal;
        }

        var time = new Window(at, at + request.Minutes);
        var statement = new Statement(request.Kind, time, Describe(request.Kind, time))
        {
            Case = request.Case,
            Appointment = booked.Booking.Id,
            Theatre = surgery?.Theatre ?? theatre,
        };
        return StatementIntake.Record(statement, own.Where(old => Replaces(request.Kind, old.Kind)));
    }

    private static bool Replaces(StatementKind said, StatementKind old) =>
        said == old
        || (said, old) is (StatementKind.Ended, StatementKind.NeedsLonger) or (StatementKind.NeedsLonger, StatementKind.Ended);

    private Refused? Objection(StatementKind kind, Moment at, BookedCase booked, Surgery? surgery, List<Statement> own)
    {
        var charts = booked.State == BookingState.Begun ? booked.File.Progress.Where(chart => !chart.Key.IsAlias).ToList() : [];
        var ended = own.Find(statement => statement.Kind == StatementKind.Ended)?.Time.Start;
        var isEndCharted = ended is null && charts.Count > 0 && charts.Exists(chart => chart.IsOver) && surgery?.End is not null;
        var start = surgery?.Start ?? booked.Booking.Start;
        return kind switch
        {
            _ when at > _now || at < _now - Conventions.Day => Refused.Invalid(
                "at",
                $"is {_snapshot.Describe(at)}, and must be within the last day"
            ),
            StatementKind.Arrived or StatementKind.SentFor when booked is { State: BookingState.Begun, IsPresumed: false } =>
                Refused.NotNow("The case has begun"),
            StatementKind.Arrived when booked.Appointment.HasPatientArrived => Refused.NotNow("The EHR has charted that already"),
            StatementKind.Began when charts.Count > 0 => Refused.NotNow("The EHR has charted its start. Correct it there"),
            StatementKind.Began when at >= ended => Refused.Invalid(
                "at",
                $"must be before the case's end, at {_snapshot.Describe(ended.Value)}"
            ),
            StatementKind.Ended or StatementKind.NeedsLonger when booked.State != BookingState.Begun || start > _now =>
                Refused.NotNow("The case has not begun. Say first when it began"),
            StatementKind.Ended or StatementKind.NeedsLonger when isEndCharted => Refused.NotNow(
                "The EHR has charted its end. Correct it there"
            ),
            StatementKind.Ended when at <= start => Refused.Invalid(
                "at",
                $"must be after the case's start, at {_snapshot.Describe(start)}"
            ),
            _ => null,
        };
    }

    private string Describe(StatementKind kind, Window time) =>
        kind switch
        {
            StatementKind.Began => $"Surgery began at {_snapshot.Describe(time.Start)}",
            StatementKind.Ended => $"Surgery ended at {_snapshot.Describe(time.Start)}",
            StatementKind.NeedsLonger => $"Surgery will go on until {_snapshot.Describe(time.End)}",
            StatementKind.Arrived => "The patient has arrived",
            _ => "The patient has been sent for",
        };
}
