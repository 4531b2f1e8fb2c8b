namespace Scsp.Core.Rules;

/// <summary>Only a case that is still to begin can be booked: never one under way, finished or cancelled.</summary>
internal sealed class NoPreEmption : Rule
{
    public override void Check(Review review)
    {
        foreach (var booking in review.Plan.Bookings.Where(booking => review.Snapshot.Find(booking.Case) is null))
        {
            Report(review, booking.Case, "The case has begun, or is no longer to be treated");
        }
    }
}
