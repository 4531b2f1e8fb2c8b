using Scsp.Core.Model;
using Scsp.Core.Optimisation.Costs;

namespace Scsp.Core.Optimisation;

/// <summary>
/// Nobody rings a patient over ten minutes, but three such moves add up. This keeps track of what was last said.
/// </summary>
internal static class ToldTimes
{
    /// <summary>
    /// What a patient has in mind: what was said before, if the booking is still near it, and else the booking.
    /// </summary>
    public static Booking Told(Booking? said, Booking booking) =>
        said is not null
        && said.Theatre == booking.Theatre
        && said.Surgeon == booking.Surgeon
        && Math.Abs(booking.Start - said.Start) < Pricing.RetimingMinutes
            ? said
            : booking;

    /// <summary>What must be remembered once a plan is published.</summary>
    public static List<Booking> After(Snapshot snapshot, IReadOnlyList<Booking> told, Plan plan)
    {
        var said = new Plan(told);
        return
        [
            .. from booking in plan.Bookings
            let published = snapshot.Published.Of(booking.Case)
            where published is not null
            let inMind = Told(Told(said.Of(booking.Case), published), booking)
            where inMind.Start != booking.Start
            select inMind,
        ];
    }
}
