using Scsp.Core.Model;
using Scsp.Core.Rules;
using Scsp.Records.Statements;

namespace Scsp.Service.Moving;

/// <summary>
/// Puts bookings that a person has chosen before the rule checker. What was already wrong is not held against them.
/// </summary>
internal sealed class ManualMove
{
    private readonly Snapshot _snapshot;
    private readonly Snapshot _withTroubled;
    private readonly List<Booking> _sound;

    /// <param name="moved">The cases that leave the places that they have.</param>
    public ManualMove(Snapshot snapshot, IReadOnlyCollection<CaseId> moved)
    {
        var others = snapshot.Published.Bookings.Where(booking => !moved.Contains(booking.Case)).ToList();
        var troubled = RuleChecker.CheckBookings(snapshot, new Plan(others)).Select(violation => violation.Case).ToHashSet();

        // A booking that cannot stand still holds its time in the EHR.
        var held = others
            .Where(booking => troubled.Contains(booking.Case))
            .SelectMany(booking => BookingCommitments.Of(booking, snapshot.Find(booking.Case)!, snapshot.Hospital));
        _snapshot = snapshot;
        _withTroubled = snapshot with { Commitments = [.. snapshot.Commitments, .. held] };
        _sound = others.FindAll(booking => !troubled.Contains(booking.Case));
    }

    /// <summary>
    /// Each booking with the anaesthetist and equipment that it had, or for any that is not free there, one that is.
    /// </summary>
    public List<Booking> Staffed(IReadOnlyList<Booking> wanted)
    {
        var staffed = wanted.Select(WithFirstChoices).ToList();
        for (var index = 0; index < staffed.Count; index++)
        {
            foreach (var need in NamedNeeds(staffed[index]))
            {
                staffed[index] = Best(staffed, index, need);
            }
        }

        return staffed;
    }

    /// <summary>The rules that the bookings would break.</summary>
    public List<Violation> Check(IReadOnlyList<Booking> wanted) => [.. Faults(wanted).DistinctBy(violation => violation.Rule)];

    private IEnumerable<IReadOnlyList<ResourceId>> NamedNeeds(Booking booking) =>
        _snapshot.Find(booking.Case)!.Needs.Where(need => !need.IsPooled && need.OneOf.Count > 0).Select(need => need.OneOf);

    private Booking WithFirstChoices(Booking booking)
    {
        var had = (booking.Resources.Count > 0 ? booking : _snapshot.Published.Of(booking.Case))?.Resources ?? [];
        var needs = NamedNeeds(booking).ToList();
        var chosen = had.Where(id => !needs.Exists(need => need.Contains(id))).ToList();
        needs.ForEach(need => chosen.AddRange(need.Except(chosen).OrderBy(id => !had.Contains(id)).Take(1).ToList()));
        return booking with { Resources = chosen };
    }

    private Booking Best(List<Booking> all, int index, IReadOnlyList<ResourceId> need)
    {
        var current = all[index];
        var fewest = Faults(all).Count();
        var exchanges =
            from given in current.Resources.Intersect(need)
            from taken in need.Except(current.Resources)
            select current with { Resources = [.. current.Resources.Where(id => id != given), taken] };
        var best = current;
        foreach (var other in exchanges.TakeWhile(_ => fewest > 0))
        {
            var faults = Faults([.. all[..index], other, .. all[(index + 1)..]]).Count();
            best = faults < fewest ? other : best;
            fewest = Math.Min(fewest, faults);
        }

        return best;
    }

    private IEnumerable<Violation> Faults(IReadOnlyList<Booking> wanted) =>
        RuleChecker
            .CheckBookings(_withTroubled, new Plan(wanted))
            .Union(RuleChecker.CheckBookings(_snapshot, new Plan([.. _sound, .. wanted])));
}
