using Scsp.Core.Model;

namespace Scsp.Core.Steadiness;

/// <summary>What to publish of a workable plan: a booking that has only slipped keeps its time.</summary>
/// <param name="Expected">The same bookings, at the times at which they are expected to start.</param>
internal sealed record Publication(Plan Published, Plan Expected)
{
    /// <param name="workable">It has passed the rule checker.</param>
    public static Publication Of(Snapshot snapshot, Plan workable, int slipMinutes)
    {
        if (slipMinutes == 0)
        {
            return new(workable, workable);
        }

        var slips = new Slips(snapshot, slipMinutes);
        var sooner = workable
            .Bookings.Select(AtOldTime)
            .OfType<Booking>()
            .Concat(OverrunQueues.Hastened(snapshot, workable, slipMinutes))
            .ToList();
        while (sooner.Count > 0)
        {
            var published = workable.With(sooner);
            var expected = slips.Expected(published);
            var broken = slips.Check(published, expected).Select(violation => violation.Case).ToHashSet();
            if (broken.Count == 0)
            {
                return new(published, expected);
            }

            sooner = sooner.Except(Culprits(sooner, broken, workable)).ToList();
        }

        return new(workable, workable);

        Booking? AtOldTime(Booking booking)
        {
            var old = snapshot.Published.Of(booking.Case);
            var hasSlipped = old?.Start < booking.Start && booking.Start <= old.Start + slipMinutes;
            return hasSlipped && old!.Theatre == booking.Theatre && old.Surgeon == booking.Surgeon
                ? booking with { Start = old.Start }
                : null;
        }
    }

    // A sooner time may put a case ahead of another in the queue for a bed, and then it is the other that breaks a rule.
    private static List<Booking> Culprits(List<Booking> sooner, HashSet<CaseId> broken, Plan workable)
    {
        if (sooner.FindAll(booking => broken.Contains(booking.Case)) is [_, ..] themselves)
        {
            return themselves;
        }

        var firstBroken = broken.Min(id => workable.Of(id)!.Start);
        return [sooner.MinBy(booking => Math.Abs(booking.Start - firstBroken))!];
    }
}
