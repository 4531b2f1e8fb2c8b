using Scsp.Core.Decisions;
using Scsp.Core.Model;
using Scsp.Core.Rules;
using Scsp.Records.Reading;
using Scsp.Records.Revising;
using Scsp.Records.Statements;
using Scsp.Service.Requests;
using Scsp.Storage.Decisions;

namespace Scsp.Service.Moving;

/// <summary>The bookings that a person wants, those that give way to them, and what stands against it all.</summary>
internal sealed class Rearrangement
{
    private readonly HospitalView _view;
    private readonly int _asked;

    /// <param name="makesRoom">Whether other bookings give way.</param>
    public Rearrangement(HospitalView view, IReadOnlyList<Booking> wanted, bool makesRoom)
    {
        var placed = makesRoom ? MakingRoom.For(wanted, view.Snapshot) : [.. wanted];
        var moved = placed.ConvertAll(booking => booking.Case);
        var snapshot = Leeway.WithoutPins(view, moved);
        var extras = Leeway.ExtraPlacesFor(placed, view);
        var lenient = With(extras);
        _view = view;
        _asked = wanted.Count;
        Bookings = lenient.Staffed(placed);
        Clashes = lenient.Check(Bookings);
        var broken = new ManualMove(snapshot, moved).Check(Bookings);
        Forecasts = broken.FindAll(violation => Clashes.All(clash => clash.Rule != violation.Rule));

        // Only those places are promised without which the move would not fit.
        foreach (var extra in Clashes.Count == 0 && Forecasts.Count > 0 ? extras.ToList() : [])
        {
            var others = extras.FindAll(other => other != extra);
            extras = With(others).Check(Bookings).Count == 0 ? others : extras;
        }

        ExtraPlaces =
            Forecasts.Count == 0 ? [] : extras.ConvertAll(extra => extra with { Appointment = BookingOf(extra.Case)?.Id });

        ManualMove With(List<Statement> places) => new(Leeway.Granted(snapshot, moved, places), moved);
    }

    /// <summary>Those that were asked for, and then those that give way.</summary>
    public IReadOnlyList<Booking> Bookings { get; }

    /// <summary>What nobody can override.</summary>
    public IReadOnlyList<Violation> Clashes { get; }

    /// <summary>What a person can override, with a reason.</summary>
    public IReadOnlyList<Violation> Forecasts { get; }

    /// <summary>What overriding the forecasts promises.</summary>
    public IReadOnlyList<Statement> ExtraPlaces { get; }

    public Refused Refusal()
    {
        List<Violation> all = [.. Clashes, .. Forecasts];
        var reasons = string.Join("; ", all.Select(violation => $"{violation.Reason} (rule {violation.Rule})"));
        return new Refused(RefusalKind.BreaksRule, reasons) { Violations = all, Overridable = Forecasts };
    }

    /// <param name="cause">Why the cases that were asked for move.</param>
    /// <param name="revived">The cancelled Appointments that some of them go back into.</param>
    public Edit AsEdit(string cause, IReadOnlyList<Move> revived)
    {
        var published = _view.Snapshot.Published;
        var changes = Bookings
            .Select(
                (booking, index) =>
                    new Change(published.Of(booking.Case), booking, Reason(booking, index < _asked ? cause : null))
            )
            .ToList();
        var staying = published.Bookings.Where(booking => Bookings.All(moved => moved.Case != booking.Case));
        var decision = new Decision
        {
            Plan = new Plan([.. staying, .. Bookings]),
            Changes = changes.FindAll(change => revived.All(move => move.Case.Id != change.After.Case)),
            Memory = EngineMemory.None,
        };
        var ordinary = new AppointmentMoves(_view, decision)
            .All()
            .Where(move =>
                move.HoldsTime
                && decision.Changes.Any(change => change.After.Case == move.Case.Id && change.Reason == move.Reason)
            );
        var restored =
            from move in revived
            let change = changes.First(each => each.After.Case == move.Case.Id)
            select move with
            {
                To = Place.Of(change.After),
                Resources = change.After.Resources,
                Reason = change.Reason,
            };
        var main = new ManualEdit(Bookings[0].Case, Bookings[0], changes[0].Reason);
        return new Edit(_view, main, [.. restored, .. ordinary], new Done(main.Reason)) { GivingWay = changes[1..] };
    }

    /// <summary>The bookings as they are now, for an undo. Null if one of the cases has none.</summary>
    public List<PriorBooking>? AsTheyStand()
    {
        var prior =
            from booking in Bookings
            let before = _view.Snapshot.Published.Of(booking.Case)
            let own = BookingOf(booking.Case)
            where before is not null && own is not null
            select new PriorBooking(
                own.Id,
                _view.Snapshot.Find(booking.Case)!,
                before,
                own.Appointment.Status,
                own.Note!.FirstGiven
            );
        return prior.Count() == Bookings.Count ? [.. prior] : null;
    }

    private TheatreBooking? BookingOf(CaseId? id) =>
        _view.Bookings.FirstOrDefault(booked => booked.Case.Id == id && booked.State == BookingState.Planned)?.Booking;

    private string Reason(Booking booking, string? cause)
    {
        var snapshot = _view.Snapshot;
        var hospital = _view.Snapshot.Hospital;
        var start = snapshot.Describe(booking.Start);
        return cause is null
            ? $"Gives way to a case that was moved by hand; put back to {start}"
            : $"{cause} {hospital.NameOf(booking.Theatre)}, {start}, with {hospital.NameOf(booking.Surgeon)}";
    }
}
