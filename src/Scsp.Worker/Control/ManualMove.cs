using Scsp.Core.Model;
using Scsp.Core.Rules;

namespace Scsp.Worker.Control;

/// <summary>Puts one booking that a person has chosen before the rule checker. Nothing else gives way to it.</summary>
internal static class ManualMove
{
    /// <summary>The rules that the move would break. What was already wrong with other bookings is not held against it.</summary>
    public static List<Violation> Check(Snapshot snapshot, Booking wanted)
    {
        var others = new Plan([.. snapshot.Published.Bookings.Where(booking => booking.Case != wanted.Case)]);
        var troubled = RuleChecker.CheckBookings(snapshot, others).Select(violation => violation.Case).ToHashSet();
        var withSound = new Plan([.. others.Bookings.Where(booking => !troubled.Contains(booking.Case)), wanted]);

        // A booking that cannot stand still holds its time in the EHR.
        var held = others.Bookings.Where(booking => troubled.Contains(booking.Case)).SelectMany(booking => HeldBy(booking, snapshot));
        var withTroubled = snapshot with { Commitments = [.. snapshot.Commitments, .. held] };
        return
        [
            .. RuleChecker.CheckBookings(withTroubled, new Plan([wanted]))
                .Concat(RuleChecker.CheckBookings(snapshot, withSound))
                .DistinctBy(violation => violation.Rule),
        ];
    }

    private static Commitment[] HeldBy(Booking booking, Snapshot snapshot) => snapshot.Find(booking.Case) is { } @case
        ? [new(@case.HeldFrom(booking.Start), booking.Theatre, booking.Surgeon), new(@case.SurgeryFrom(booking.Start), Patient: @case.Patient)]
        : [];
}
