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
        var held = @case.HeldFrom(booking.Start);
        var inTheatre = draft.Of(booking.Theatre).Clash(held);
        if (theatre is null || inTheatre is { By: null })
        {
            return new($"{snapshot.Hospital.NameOf(booking.Theatre)} is out of use", Passes: false);
        }

        if (!theatre.Takes(@case.Specialty))
        {
            return new($"{theatre.Name} is not equipped for this specialty", Passes: false);
        }

        if (surgeon is null || !@case.Surgeons.Contains(surgeon.Id))
        {
            return new($"{snapshot.Hospital.NameOf(booking.Surgeon)} may not operate on this case", Passes: false);
        }

        var cause = Blame(inTheatre, theatre.Name, draft)
            ?? Blame(draft.Of(surgeon.Id).Clash(held), surgeon.Name, draft)
            ?? Blame(draft.Of(@case.Patient).Clash(@case.SurgeryFrom(booking.Start)), "The patient", draft)
            ?? (
                !surgeon.Available.Any(shift => shift.Contains(held.Start) || shift.Contains(booking.Start))
                    ? $"{surgeon.Name} is not available"
                : booking.Start < snapshot.Now ? "The case did not start on time"
                : !@case.Allowed.Contains(booking.Start) ? "The patient is not expected at that time"
                : booking.Start < @case.Ready ? NotReady(@case.Ready.Value, snapshot)
                : @case.Needs.Count > 0 && draft.Supplies.Shortage(booking, @case) is { } need ? Lacking(need)
                : null
            );
        return cause is null ? null : new(cause, Passes: true);
    }

    public static string Lacking(Need need) => $"No {need.Name} is free";

    public static string NotReady(Moment ready, Snapshot snapshot) =>
        $"The patient is not fasted or ready until {snapshot.Describe(ready)}";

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
