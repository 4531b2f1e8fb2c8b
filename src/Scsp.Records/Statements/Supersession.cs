using Scsp.Core.Model;
using Scsp.Core.Time;
using Scsp.Records.Availability;
using Scsp.Records.Facts;
using Scsp.Records.Reading;
using Scsp.Records.Settings;

namespace Scsp.Records.Statements;

/// <summary>A statement that no longer counts.</summary>
/// <param name="Why">For the audit trail; null if its time has simply passed.</param>
/// <param name="Case">The case that it was about, or the order that it turned out to be.</param>
internal sealed record Superseded(Statement Statement, string? Why, CaseId? Case);

/// <summary>Finds the statements that give way, because the EHR now has the fact or the matter has passed.</summary>
/// <param name="asRead">The record with no statement laid over it.</param>
internal sealed class Supersession(HospitalView view, FactSet asRead)
{
    private const string Charted = "The EHR has now charted this";

    /// <summary>How long past its deadline a place is held for an emergency whose order has not come.</summary>
    private const int HoldMinutes = 240;

    /// <summary>A chart further than this from a statement is of another visit to theatre.</summary>
    private const int SameVisitMinutes = 12 * 60;

    private const int CallMinutes = 30 * Conventions.Day;

    private readonly Moment _now = view.Snapshot.Now;

    /// <summary>
    /// The oldest one. It may change what becomes of the next, as one order can be only one of two emergencies.
    /// </summary>
    public Superseded? First() => StatementFacts.In(view).Select(Judge).FirstOrDefault(gone => gone is not null);

    private Superseded? Judge(Statement statement)
    {
        if (statement.Hold is { } hold)
        {
            return JudgeHold(statement, hold);
        }

        if (StatementFacts.HolderOf(statement) is { } holder)
        {
            return statement.Time.End <= _now ? Gone(why: null) : GoneIf(IsOutInTheRecord(statement, holder), Charted);
        }

        var isCall = statement.Kind is StatementKind.Postponed or StatementKind.Told;
        var file = view.Files.GetValueOrDefault(statement.Case!.Value);
        var booked = view.Bookings.FirstOrDefault(each => each.Booking.Id == statement.Appointment);
        if (file is null || statement.SaidAt + (isCall ? CallMinutes : Conventions.LookBack) < _now)
        {
            return Gone(why: null);
        }

        var hasBegun = booked is { State: BookingState.Begun, IsPresumed: false };
        return statement.Kind switch
        {
            StatementKind.Postponed => GoneIf(file.Bookings.Any(booking => booking.Appointment.IsLive), why: null),
            StatementKind.Told => GoneIf(hasBegun, why: null),
            _ when booked is null => Gone("Its booking no longer stands"),
            StatementKind.Began => GoneIf(ChartsOf(file, statement).Any() || IsDoneByStatus(booked), Charted),
            StatementKind.Ended or StatementKind.NeedsLonger => GoneIf(
                ChartsOf(file, statement).Any(chart => chart.IsOver) || IsDoneByStatus(booked),
                Charted
            ),
            StatementKind.Arrived when booked.Appointment.HasPatientArrived => Gone(Charted),
            StatementKind.ExtraPlace => GoneIf(statement.Time.End <= _now || HasMovedAway(booked, statement), why: null),
            _ => GoneIf(hasBegun, why: null),
        };

        Superseded Gone(string? why) => new(statement, why, statement.Case);

        Superseded? GoneIf(bool isSo, string? why) => isSo ? Gone(why) : null;
    }

    private Superseded? JudgeHold(Statement statement, HeldPlace hold)
    {
        var begun = view.Snapshot.Surgeries.Select(surgery => surgery.Case);
        var arrived = view.Snapshot.Cases.Concat(begun).Where(@case => IsOrderOf(hold, @case)).MinBy(@case => @case.Listed);
        if (arrived is not null)
        {
            return new Superseded(statement, "Its order has arrived, and takes over", arrived.Id);
        }

        return hold.Case.Due + HoldMinutes < _now ? new Superseded(statement, "No order came, so its place is free", null) : null;
    }

    private static bool IsOrderOf(HeldPlace hold, Case @case) =>
        @case is { Kind: CaseKind.NonElective, Specialty: { } specialty }
        && !hold.Known.Contains(@case.Id)
        && @case.Site == hold.Case.Site
        && Codes.Parse(specialty.Value).Matches(Codes.Parse(hold.Case.Specialty!.Value.Value));

    private bool IsOutInTheRecord(Statement statement, ResourceKey holder)
    {
        var rest = statement.Time with { Start = Moment.Max(statement.Time.Start, _now) };
        var slots = new SlotDiaries(view.Record)
            .Of(holder)
            .Where(slot => slot is { Status: SlotStatus.BusyUnavailable, Key.IsAlias: false });
        var leave = statement.Person is { } person ? view.Record.Staff.AllRolesOf(person).SelectMany(role => role.Away) : [];
        var isSuspended = view.Record.Facts.Find<TheatreFact>(holder) is { IsOutOfUse: true } && rest.Start == _now;
        return isSuspended || Window.Merge(slots.Select(slot => slot.Time).Concat(leave)).Any(time => time.Contains(rest));
    }

    // As the EHR has them: a Procedure that is open there may have been closed here by a person's word.
    private IEnumerable<ProgressFact> ChartsOf(CaseFile file, Statement statement) =>
        file
            .Progress.Select(chart => asRead.Find<ProgressFact>(chart.Key))
            .OfType<ProgressFact>()
            .Where(chart => !chart.IsOver || !(statement.Time.Start - (chart.End ?? chart.Start) > SameVisitMinutes));

    // A status has no times, so the person's stand until both they and the booking's have passed.
    private bool IsDoneByStatus(BookedCase booked)
    {
        var surgery = view.Snapshot.Surgeries.FirstOrDefault(each => each.Case.Id == booked.Case.Id);
        var isDone = booked.Appointment.IsFulfilled || booked.File.Order.State == OrderState.Completed;
        return isDone && view.Record.TimeOf(booked.Appointment).End <= _now && !((surgery?.End ?? surgery?.ExpectedEnd()) > _now);
    }

    private static bool HasMovedAway(BookedCase booked, Statement extra)
    {
        var held = booked.Case.HeldFrom(booked.Booking.Start);
        var stay = booked.Case.Needs.Max(need => need.Stay) ?? 0;
        return booked.State == BookingState.Planned && !(held with { End = held.End + stay }).Overlaps(extra.Time);
    }
}
