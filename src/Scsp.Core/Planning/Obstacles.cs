using Scsp.Core.Limits;
using Scsp.Core.Model;
using Scsp.Core.Time;

namespace Scsp.Core.Planning;

/// <summary>What stops a booking from standing where it is.</summary>
/// <param name="Cause">In plain words.</param>
/// <param name="Passes">Whether waiting can cure it. If not, the case needs another theatre or surgeon.</param>
internal sealed record Obstacle(string Cause, bool Passes);

internal static class Obstacles
{
    /// <summary>Null if the booking can go into the draft where it is, if need be with other resources.</summary>
    public static Obstacle? InTheWayOf(Booking booking, Draft draft)
    {
        var (snapshot, @case) = (draft.Snapshot, draft.CaseOf(booking));
        var (theatre, surgeon) = (snapshot.Hospital.Find(booking.Theatre), snapshot.Hospital.Find(booking.Surgeon));
        var partners = draft.PartnersOf(@case, booking.Theatre, booking.Start);
        var inTheatre = draft.Of(booking.Theatre).Clash(@case.HeldFrom(booking.Start), partners);
        if (theatre is null || inTheatre is { By: null })
        {
            return new($"{snapshot.Hospital.NameOf(booking.Theatre)} is out of use", Passes: false);
        }

        if (Mismatch(@case, theatre, surgeon, snapshot.Hospital.NameOf(booking.Surgeon)) is { } mismatch)
        {
            return new(mismatch, Passes: false);
        }

        var cause = Blame(inTheatre, theatre.Name, draft)
            ?? Busy(booking.Surgeon, @case, booking.Start, draft, partners)
            ?? BusyInTeam(@case, booking.Start, draft, partners)
            ?? Blame(draft.Of(@case.Patient).Clash(@case.SurgeryFrom(booking.Start)), "The patient", draft)
            ?? OutOfHours(booking, @case, theatre, surgeon!, snapshot)
            ?? Untimely(booking.Start, @case, snapshot)
            ?? Shortage(booking, @case, draft);
        return cause is null ? null : new(cause, Passes: true);
    }

    public static string Lacking(Need need) => $"No {need.Name} is free";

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

    private static string? Busy(SurgeonId person, Case @case, Moment start, Draft draft, Predicate<object?>? partners)
    {
        var hospital = draft.Snapshot.Hospital;
        var clash = draft.Of(person).Clash(hospital.TimeOf(person, @case, @case.SurgeryFrom(start)), partners);
        return clash is null ? null : Blame(clash, hospital.NameOf(person), draft);
    }

    private static string? BusyInTeam(Case @case, Moment start, Draft draft, Predicate<object?>? partners)
    {
        string? cause = null;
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

    private static string? Blame(Claim? clash, string holder, Draft draft) =>
        clash switch
        {
            null => null,
            { By: Surgery surgery } => $"Surgery in {draft.Snapshot.Hospital.NameOf(surgery.Theatre)} "
                + (
                    surgery.End is not null ? "ended late"
                    : surgery.ExpectedEnd() <= draft.Snapshot.Now ? "is running over"
                    : "is running late"
                ),
            { By: Booking ahead } => draft.Causes.GetValueOrDefault(ahead.Case) ?? $"{holder} is booked for another case",
            { By: Commitment } => $"{holder} has another commitment",
            _ => $"{holder} is not available",
        };
}
