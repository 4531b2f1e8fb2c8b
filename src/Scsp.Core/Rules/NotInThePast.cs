namespace Scsp.Core.Rules;

/// <summary>
/// (31): nothing starts in the past, and a new booking leaves time for its setup. A case that stays in its theatre and keeps
/// its booked gap behind a surgery is being set up already.
/// </summary>
internal sealed class NotInThePast : Rule
{
    public override void Check(Review review)
    {
        var snapshot = review.Snapshot;
        foreach (var entry in review.Entries)
        {
            var lacksSetup = entry.IsNew && entry.Held.Start < snapshot.Now && !KeepsItsGap(entry, review);
            if (lacksSetup || entry.Booking.Start < snapshot.Now)
            {
                Report(review, entry.Case.Id, $"It is too late to start at {snapshot.Describe(entry.Booking.Start)}");
            }
        }
    }

    private static bool KeepsItsGap(Entry entry, Review review) =>
        review.Snapshot.Published.Of(entry.Case.Id)?.Theatre == entry.Booking.Theatre
        && review.Begun.Any(ahead => review.Succession.FollowsAtOnce(entry.Subject, ahead));
}
