using Scsp.Core.Decisions;
using Scsp.Core.Model;
using Scsp.Records.Reading;
using Scsp.Records.Revising;
using Scsp.Storage.Decisions;

namespace Scsp.Service.Requests;

/// <summary>A request that has been allowed, and the Appointments that must now be written.</summary>
/// <param name="View">The hospital that it was decided on.</param>
/// <param name="Plan">What becomes of the case that was asked about.</param>
/// <param name="IfWritten">The answer, once it has landed.</param>
internal sealed record Edit(HospitalView View, ManualEdit Plan, IReadOnlyList<Move> Moves, Done IfWritten)
    : Answer(IfWritten.Text)
{
    /// <summary>What becomes of other cases.</summary>
    public IReadOnlyList<Change> GivingWay { get; init; } = [];

    /// <summary>The hospital once the others have given way, on which the stored decision gives the same plan again.</summary>
    public Snapshot Cleared()
    {
        var staying = View.Snapshot.Published.Bookings.Where(booking =>
            GivingWay.All(change => change.After.Case != booking.Case)
        );
        return View.Snapshot with { Published = new Plan([.. staying, .. GivingWay.Select(change => change.After)]) };
    }
}
