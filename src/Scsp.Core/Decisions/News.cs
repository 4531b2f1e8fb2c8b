using Scsp.Core.Disruptions;
using Scsp.Core.Model;
using Scsp.Core.Planning;
using Scsp.Core.Steadiness;
using Scsp.Core.Updates;

namespace Scsp.Core.Decisions;

/// <summary>What a snapshot shows that may call for an update.</summary>
/// <param name="Expected">The snapshot with its bookings at their expected times. A slip is no conflict.</param>
/// <param name="Events">Every disruption in sight, old or new.</param>
/// <param name="Pending">The events and conflicts that have had no reaction.</param>
/// <param name="Returns">Where the cases that a wrong record displaced can go back to.</param>
internal sealed record News(
    Snapshot Expected,
    List<Disruption> Events,
    List<Disruption> Conflicts,
    List<Disruption> Pending,
    List<Booking> Returns
)
{
    public static News In(Snapshot given, EngineMemory memory, UpdateStrategy updates, int slipMinutes)
    {
        var conflicts = DisruptionDetector.Conflicts(given);
        var expected = conflicts.Count == 0 ? given.Published : new Slips(given, slipMinutes).Expected(given.Published);
        var snapshot = given with { Published = expected };
        conflicts = expected == given.Published ? conflicts : DisruptionDetector.Conflicts(snapshot);

        var isFirstLook = memory.LastUpdate is null;
        var events = updates.AsNews(DisruptionDetector.Detect(snapshot, isFirstLook), snapshot);
        var pending = events.Concat(conflicts).Where(disruption => !memory.Handled.Contains(disruption.Key)).ToList();
        if (isFirstLook)
        {
            // What is passed over now must not look like news next time.
            pending.RemoveAll(disruption => DisruptionDetector.IsOldAndHarmless(disruption, snapshot, conflicts));
            events = updates.AsNews(DisruptionDetector.Detect(snapshot, isFirstLook: false), snapshot);
        }

        return new(snapshot, events, conflicts, pending, Corrections.Returns(snapshot));
    }

    /// <summary>The keys of all that has had its reaction once a plan is published.</summary>
    public HashSet<string> HandledBy(Plan plan)
    {
        // A non-elective that has just lost its place would look like a new arrival next time.
        var dropped = Expected.Published.Bookings.Any(booking => plan.Of(booking.Case) is null)
            ? DisruptionDetector
                .Detect(Expected with { Published = plan }, isFirstLook: true)
                .FindAll(disruption => disruption.Kind == DisruptionKind.NonElectiveArrival)
            : [];
        return [.. Events.Concat(Conflicts).Concat(dropped).Select(disruption => disruption.Key)];
    }
}
