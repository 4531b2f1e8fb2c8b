using Scsp.Core.Model;
using Scsp.Core.Time;

namespace Scsp.Core.Steadiness;

/// <summary>How the engine has moved one booking so far. If a person moves it, its history begins again.</summary>
/// <param name="First">The start that it had before the first move.</param>
/// <param name="Last">The start that it was last given.</param>
/// <param name="Direction">1 if it was last put back, -1 if it was last brought forward, and 0 if its time never changed.</param>
internal sealed record MoveHistory(CaseId Case, Moment First, Moment Last, int Edits, int Direction)
{
    public static MoveHistory Of(Booking published, MoveHistory? known) =>
        known?.Last == published.Start ? known : new(published.Case, published.Start, published.Start, 0, 0);

    /// <summary>What must be remembered once one plan has been published in place of another.</summary>
    public static List<MoveHistory> After(IReadOnlyList<MoveHistory> known, Plan before, Plan after)
    {
        var byCase = known.ToDictionary(history => history.Case);
        return
        [
            .. from booking in after.Bookings
            let old = before.Of(booking.Case)
            where old is not null
            let soFar = Of(old, byCase.GetValueOrDefault(booking.Case))
            let history = old == booking ? soFar : soFar.MovedTo(booking.Start)
            where history.Edits > 0
            select history,
        ];
    }

    private MoveHistory MovedTo(Moment start) =>
        this with { Last = start, Edits = Edits + 1, Direction = start == Last ? Direction : Math.Sign(start - Last) };
}
