using Scsp.Core.Model;
using Scsp.Core.Time;
using Scsp.Records.Facts;
using Scsp.Records.Reading;
using Scsp.Records.Revising;

namespace Scsp.Records.Statements;

/// <summary>A patient who must be told something. Its members are stored by name.</summary>
/// <param name="Id">Also that of its Task.</param>
/// <param name="FirstGiven">The start that the patient was first told. It changes if a person rebooks them in the EHR.</param>
/// <param name="Start">The start to tell them, or the one that they have lost.</param>
/// <param name="Text">Whom to call and what to say, with no patient detail.</param>
internal sealed record OwedCall(string Id, CaseId Case, string Appointment, Moment FirstGiven, Moment Start, string Text);

/// <summary>Finds who has not yet heard of a postponement, or of a large change to the time that they were given.</summary>
internal sealed class OwedCalls(HospitalView view)
{
    /// <summary>Patients are asked to allow for less than this.</summary>
    public const int LargeChangeMinutes = 90;

    private readonly List<Statement> _statements = StatementFacts.In(view);

    /// <summary>The statement that records a call as made.</summary>
    public static Statement AsMade(OwedCall call) =>
        new(StatementKind.Told, new(call.Start, call.Start), "The patient has been told")
        {
            Case = call.Case,
            Appointment = call.Appointment,
            Call = call,
        };

    /// <param name="moves">What is about to be written, so that a call is raised with the change that causes it.</param>
    public List<OwedCall> After(IEnumerable<Move> moves)
    {
        var moving = moves.ToDictionary(move => move.Key.Id);
        var retimed = view
            .Bookings.Where(booked =>
                booked is { State: BookingState.Planned or BookingState.Later, Case.Kind: CaseKind.Elective }
            )
            .Where(booked => moving.GetValueOrDefault(booked.Booking.Id)?.HoldsTime != false)
            .Select(booked => OfNewTime(booked, moving.GetValueOrDefault(booked.Booking.Id)?.To ?? booked.Booking.Place));
        return [.. OfPostponements(), .. retimed.OfType<OwedCall>()];
    }

    private IEnumerable<OwedCall> OfPostponements() =>
        _statements
            .Where(statement => statement.Kind == StatementKind.Postponed)
            .Select(OfPostponement)
            .OfType<OwedCall>()
            .Where(call => !IsMade(call.Id));

    /// <summary>The calls whose Task a person has closed in the EHR.</summary>
    public List<OwedCall> ClosedInTheEhr()
    {
        var closed = view.Record.Facts.All<TaskFact>().Where(task => task is { IsOpen: false, IsLapsed: false });
        var ids = closed.Select(task => task.OurId).ToHashSet();
        return ids.Count == 0 ? [] : After([]).FindAll(call => ids.Contains(call.Id));
    }

    public bool IsMade(string? call) => _statements.Exists(statement => statement.Call is { } made && made.Id == call);

    private OwedCall? OfNewTime(BookedCase booked, Place place)
    {
        var id = booked.Booking.Id;
        var first = booked.Booking.Note!.FirstGiven;
        var made = _statements.FindAll(statement => statement.Appointment == id && statement.Call?.FirstGiven == first);
        var given = made.LastOrDefault()?.Time.Start ?? first;
        if (Math.Abs(place.Start - given) < LargeChangeMinutes)
        {
            return null;
        }

        var news = $"surgery is now at {view.Snapshot.Describe(place.Start)}, and not {view.Snapshot.Describe(given)}";
        var call = StableId.Of("call", id, $"{first.Minutes}", $"{made.Count}");
        return new OwedCall(call, booked.Case.Id, id, first, place.Start, $"{Whom(booked.Booking, place.Surgeon)} that {news}");
    }

    private OwedCall? OfPostponement(Statement postponed)
    {
        var file = view.Files.GetValueOrDefault(postponed.Case!.Value);
        if (file?.Bookings.FirstOrDefault(each => each.Id == postponed.Appointment) is not { Appointment.IsLive: false } booking)
        {
            return null;
        }

        var start = postponed.Time.Start;
        var text =
            $"{Whom(booking, booking.Note?.Seen.Surgeon)} that the surgery at {view.Snapshot.Describe(start)} is postponed";
        return new OwedCall(StableId.Of("call", postponed.Id), file.Id, booking.Id, start, start, text);
    }

    private string Whom(TheatreBooking booking, SurgeonId? surgeon)
    {
        var isHere =
            booking.Appointment.HasPatientArrived
            || _statements.Exists(each =>
                each.Appointment == booking.Id && each.Kind is StatementKind.Arrived or StatementKind.SentFor
            );
        var first = isHere ? "the patient's ward" : "the patient";
        return surgeon is { } person ? $"Tell {first} and {view.Record.Staff.NameOf(person)}" : $"Tell {first}";
    }
}
