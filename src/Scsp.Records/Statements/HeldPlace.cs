using Scsp.Core.Model;

namespace Scsp.Records.Statements;

/// <summary>
/// The place that is kept for an emergency with no order. To the engine it is time that is owed, and not a case, so nothing
/// that is written to the EHR can refer to it.
/// </summary>
/// <param name="Known">The emergencies that were there before, none of which is this one.</param>
internal sealed record HeldPlace(Case Case, Booking Booking, IReadOnlyList<CaseId> Known)
{
    public IEnumerable<Commitment> CommitmentsIn(Hospital hospital) =>
        BookingCommitments.Of(Booking, Case, hospital).Where(commitment => commitment.Patient is null);
}
