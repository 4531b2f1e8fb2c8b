using Scsp.Core.Model;
using Scsp.Core.Rules;

namespace Scsp.Core.Disruptions;

/// <summary>
/// Reads disruptions off the state of the hospital rather than a stream of events, so that late, repeated or lost
/// messages change nothing. D6 and D7 arise only from reactions, and are found there.
/// </summary>
internal static class DisruptionDetector
{
    /// <summary>Every disruption that the snapshot shows, old or new, from D1 to D5.</summary>
    /// <param name="isFirstLook">If so, time that was freed and has already gone by is no disruption.</param>
    public static List<Disruption> Detect(Snapshot snapshot, bool isFirstLook) =>
        [
            .. Arrivals(snapshot),
            .. Breakdowns(snapshot),
            .. snapshot
                .Surgeries.Where(surgery => !isFirstLook || surgery.End is null || surgery.ExpectedEnd() > snapshot.Now)
                .Select(surgery => Deviation(surgery, snapshot))
                .OfType<Disruption>()
                .OrderBy(deviation => deviation.Key, StringComparer.Ordinal),
            .. snapshot
                .Cancelled.Where(booking => !isFirstLook || booking.Start >= snapshot.Now)
                .Select(booking => Cancellation(booking, snapshot))
                .OrderBy(cancellation => cancellation.Key, StringComparer.Ordinal),
        ];

    /// <summary>The published bookings that can no longer stand, and the electives that have none.</summary>
    public static List<Disruption> Conflicts(Snapshot snapshot) =>
        [
            .. RuleChecker
                .Check(snapshot, snapshot.Published)
                .Where(broken =>
                    broken.Rule != nameof(EveryCaseBooked) || snapshot.Find(broken.Case)!.Kind != CaseKind.NonElective
                )
                .DistinctBy(broken => broken.Case)
                .Select(broken => new Disruption(DisruptionKind.Conflict, $"conflict {broken.Rule} {broken.Case}", broken.Reason)
                {
                    Case = broken.Case,
                }),
        ];

    /// <summary>
    /// Whether something that had already happened when the engine first looked has broken no booking. People have had their
    /// chance to react to it, so it is no reason to move anyone.
    /// </summary>
    public static bool IsOldAndHarmless(Disruption disruption, Snapshot snapshot, IReadOnlyList<Disruption> conflicts)
    {
        if (snapshot.Published.Bookings.Count == 0)
        {
            return false;
        }

        return disruption.Kind switch
        {
            DisruptionKind.Underrun => true,
            DisruptionKind.Overrun or DisruptionKind.Breakdown => !conflicts.Any(IsCaused),
            _ => false,
        };

        bool IsCaused(Disruption conflict) =>
            snapshot.Published.Of(conflict.Case!.Value) is { } broken
            && (broken.Theatre == disruption.Theatre || broken.Surgeon == disruption.Surgeon);
    }

    private static IEnumerable<Disruption> Arrivals(Snapshot snapshot) =>
        snapshot
            .Cases.Where(arrival => arrival.Kind == CaseKind.NonElective && snapshot.Published.Of(arrival.Id) is null)
            .OrderBy(arrival => arrival.Listed)
            .ThenBy(arrival => arrival.Id.Value, StringComparer.Ordinal)
            .Select(arrival => new Disruption(
                DisruptionKind.NonElectiveArrival,
                $"D1 {arrival.Id}",
                $"A non-elective case must start by {snapshot.Describe(arrival.Due)}"
            )
            {
                Case = arrival.Id,
            });

    private static IEnumerable<Disruption> Breakdowns(Snapshot snapshot) =>
        from theatre in snapshot.Hospital.Theatres
        where theatre.Closed.Count > 0 && theatre.Closed.Any(closed => closed.Contains(snapshot.Now))
        let description = $"{theatre.Name} is out of use"
        select new Disruption(DisruptionKind.Breakdown, $"D2 {theatre.Id}", description) { Theatre = theatre.Id };

    private static Disruption? Deviation(Surgery surgery, Snapshot snapshot)
    {
        var late = surgery.EndAsOf(snapshot.Now) - surgery.ExpectedEnd();
        if (late == 0)
        {
            return null;
        }

        // An overrun is news each time its revised end passes. Ending before the revised end is not.
        var where = $"Surgery in {snapshot.Hospital.NameOf(surgery.Theatre)}";
        var steps = (late + Surgery.OverrunStep - 1) / Surgery.OverrunStep;
        var deviation =
            late < 0
                ? new Disruption(DisruptionKind.Underrun, $"D3 {surgery.Case.Id}", $"{where} ended {-late} min early")
                : new Disruption(
                    DisruptionKind.Overrun,
                    $"D4 {surgery.Case.Id} {steps}",
                    $"{where} {(surgery.End is null ? "is running" : "ran")} over"
                );
        return deviation with
        {
            Case = surgery.Case.Id,
            Theatre = surgery.Theatre,
            Surgeon = surgery.Surgeon,
            Minutes = Math.Abs(late),
        };
    }

    private static Disruption Cancellation(Booking booking, Snapshot snapshot) =>
        new(
            DisruptionKind.Cancellation,
            $"D5 {booking.Case}",
            $"A case in {snapshot.Hospital.NameOf(booking.Theatre)} was cancelled"
        )
        {
            Case = booking.Case,
            Theatre = booking.Theatre,
            Surgeon = booking.Surgeon,
        };
}
