namespace Scsp.Core.Rules;

/// <summary>(32): every booked elective and every non-elective is in the plan.</summary>
internal sealed class EveryCaseBooked : Rule
{
    public override void Check(Review review)
    {
        foreach (var missing in review.Snapshot.Cases.Where(@case => review.Plan.Of(@case.Id) is null))
        {
            Report(review, missing.Id, "The case has no booking");
        }
    }
}
