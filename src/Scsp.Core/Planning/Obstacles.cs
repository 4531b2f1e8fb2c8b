using Scsp.Core.Limits;
using Scsp.Core.Model;
using Scsp.Core.Time;

namespace Scsp.Core.Planning;

/// <summary>What stops a booking from standing where it is.</summary>
/// <param name="Cause">In plain words.</param>
/// <param name="Passes">Whether waiting can cure it. If not, the case needs another theatre or surgeon.</param>
internal sealed record Obstacle(string Cause, bool Passes)
{
    /// <summary>Whether the cause is true of this case alone, and not of those that it holds up in turn.</summary>
    public bool IsOwn { get; init; }

    /// <summary>The other case that is in the way, if one is.</summary>
    public Hindrance? By { get; init; }
}

/// <summary>A case that has what another needs.</summary>
/// <param name="Holder">The name of the theatre or person that they share.</param>
/// <param name="Claim">Its <see cref="Claim.By"/> is a <see cref="Booking"/> or a <see cref="Surgery"/>.</param>
internal sealed record Hindrance(string Holder, Claim Claim);

internal static class Obstacles
{
    public const string Taken = "is booked for another case";

    /// <summary>Null if the booking can go into the draft where it is, if need be with other resources.</summary>
    public static Obstacle? InTheWayOf(Booking booking, Draft draft)
    {
        var (snapshot, @case) = (draft.Snapshot, draft.CaseOf(booking));
        var theatre = snapshot.Hospital.Find(booking.Theatre);
        var surgeon = snapshot.Hospital.Find(booking.Surgeon);
        var partners = draft.PartnersOf(@case, booking.Theatre, booking.Start);
        var inTheatre = draft.Of(booking.Theatre).Clash(@case.HeldFrom(booking.Start), partners);
        if (theatre is null || inTheatre is { By: null })
        {
            return new($"{snapshot.Hospital.NameOf(booking.Theatre)} is out of use", Passes: false);
        }

        if (Mismatch(@case, theatre, surgeon, snapshot.Hospital.NameOf(booking.Surgeon)) is { } mismatch)
        {
            return new(mismatch, Passes: false) { IsOwn = true };
        }

        var taken = Blame(inTheatre, theatre.Name, draft)
            ?? Busy(booking.Surgeon, @case, booking.Start, draft, partners)
            ?? BusyInTeam(@case, booking.Start, draft, partners)
            ?? Blame(draft.Of(@case.Patient).Clash(@case.SurgeryFrom(booking.Start)), "The patient", draft);
        if (taken is not null)
        {
            return taken;
        }

        var cause = OutOfHours(booking, @case, theatre, surgeon!, snapshot)
            ?? Untimely(booking.Start, @case, snapshot)
            ?? Shortage(booking, @case, draft);
        return cause is null ? null : new(cause, Passes: true) { IsOwn = true };
    }

    public static string Lacking(Need need) => $"No {need.Name} is free";

    /// <summary>A cause that is one case's own, as it is told to another: that case's equipment is none of theirs.</summary>
    public static string KnockOn(Booking delayed, string cause, Snapshot snapshot) =>
        $"The {snapshot.Describe(delayed.Start)} case in {snapshot.Hospital.NameOf(delayed.Theatre)} had to move "
        + $"({Bottlenecks.InSentence(cause)})";

    public static string NotReady(Moment ready, Snapshot snapshot) =>
        $"The patient is not fasted or ready until {snapshot.Describe(ready)}";

    private static string? Mismatch(Case @case, Theatre theatre, Surgeon? surgeon, string name)
    {
        if (!theatre.IsEquippedFor(@case))
        {
            var what = theatre.Takes(@case.Specialty) ? "every part of this case" : "this specialty";
            return $"{theatre.Name} is not equipped for {what}";
        }

        if (!theatre.Suits(@case))
        {
            return $"{theatre.Name} is at another site";
        }

        if (surgeon is null || !@case.Surgeons.Contains(surgeon.Id))
        {
            return $"{name} may not operate on this case";
        }

        return surgeon.MayEnter(theatre, @case) ? null : $"{name} does not work at this site";
    }

    private static Obstacle? Busy(SurgeonId person, Case @case, Moment start, Draft draft, Predicate<object?>? partners)
    {
        var hospital = draft.Snapshot.Hospital;
        var clash = draft.Of(person).Clash(hospital.TimeOf(person, @case, @case.SurgeryFrom(start)), partners);
        return clash is null ? null : Blame(clash, hospital.NameOf(person), draft);
    }

    private static Obstacle? BusyInTeam(Case @case, Moment start, Draft draft, Predicate<object?>? partners)
    {
        Obstacle? cause = null;
        for (var index = 0; index < @case.Team.Count; index++)
        {
            cause ??= Busy(@case.Team[index], @case, start, draft, partners);
        }

        return cause;
    }

    private static string? OutOfHours(Booking booking, Case @case, Theatre theatre, Surgeon surgeon, Snapshot snapshot)
    {
        var held = @case.HeldFrom(booking.Start);
        bool BeginsIn(IReadOnlyList<Window> windows) =>
            Window.FirstIn(windows, held.Start) == held.Start
            || (Window.FirstIn(windows, booking.Start) == booking.Start && snapshot.IsEstablished(booking));
        if (!BeginsIn(surgeon.Available))
        {
            return $"{surgeon.Name} is not available";
        }

        if (!BeginsIn(theatre.Available))
        {
            return $"{theatre.Name} is not open";
        }

        var mayBeKeptOut = theatre.Sessions.Count > 0 && @case.Kind != CaseKind.NonElective && !snapshot.IsEstablished(booking);
        return mayBeKeptOut && Sessions.IsBrokenInto(theatre, @case, surgeon.Id, booking.Start, snapshot.Now)
            ? $"{theatre.Name} is kept for another's session"
            : null;
    }

    private static string? Untimely(Moment start, Case @case, Snapshot snapshot) =>
        @case switch
        {
            _ when start < snapshot.Now => "The case did not start on time",
            _ when !@case.Allowed.Contains(start) => "The patient is not expected at that time",
            { Ready: { } ready } when start < ready => NotReady(ready, snapshot),
            _ => null,
        };

    private static string? Shortage(Booking booking, Case @case, Draft draft) =>
        @case.Needs.Count > 0 && draft.Allocator.Shortage(booking, @case) is { } need ? Lacking(need) : null;

    private static Obstacle? Blame(Claim? clash, string holder, Draft draft) =>
        clash switch
        {
            null => null,
            { By: Surgery surgery } => new(Lateness(surgery, draft.Snapshot), Passes: true) { By = new(holder, clash.Value) },
            { By: Booking ahead } => new(draft.KnockOnOf(ahead.Case) ?? $"{holder} {Taken}", Passes: true)
            {
                By = new(holder, clash.Value),
            },
            { By: Commitment } => new($"{holder} has another commitment", Passes: true) { IsOwn = true },
            _ => new($"{holder} is not available", Passes: true) { IsOwn = true },
        };

    public static string LateList(TheatreId theatre, Snapshot snapshot) =>
        $"The list in {snapshot.Hospital.NameOf(theatre)} is running late";

    public static string Lateness(Surgery surgery, Snapshot snapshot)
    {
        var where = $"Surgery in {snapshot.Hospital.NameOf(surgery.Theatre)}";
        if (surgery.End is not null)
        {
            return $"{where} ended late";
        }

        return surgery.ExpectedEnd() <= snapshot.Now ? $"{where} is running over" : $"{where} is running late";
    }
}
