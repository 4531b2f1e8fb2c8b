using Scsp.Core.Disruptions;
using Scsp.Core.Limits;
using Scsp.Core.Model;
using Scsp.Core.Planning;

namespace Scsp.Core.Decisions;

/// <summary>Puts a plan's changes and shortfalls into plain words, whichever policy made it.</summary>
internal static class Explanations
{
    private const string Revised = "The lists were revised";
    /// <param name="published">What is published of the proposal.</param>
    public static List<Change> Changes(Snapshot snapshot, Plan published, Proposal proposal, List<Disruption> disruptions)
    {
        var bottlenecks = new Bottlenecks(snapshot, proposal.Plan);
        Dictionary<CaseId, string> restaffed = [];
        var shortages = new Shortages(snapshot, snapshot.Published, proposal.Plan, EventThatChanged);

        // In order of start, so that a case that takes another's device is explained before that other.
        List<Change> changes = [];
        foreach (var after in published.Bookings)
        {
            var before = snapshot.Published.Of(after.Case);
            if (before != after)
            {
                var why = after.IsAt(before)
                    ? restaffed[after.Case] = Restaffing(before!, after, shortages, snapshot)
                    : WhyMoved(after.Case, before);
                changes.Add(new Change(before, after, $"{why}; {Outcome(before, after, snapshot)}"));
            }
        }

        return changes;

        string? EventThatChanged(CaseId id) =>
            snapshot.Published.Of(id) is null
                ? Arrival(id, snapshot)
                : Shortages.EventIn(restaffed.GetValueOrDefault(id) ?? proposal.Causes.GetValueOrDefault(id));

        string WhyMoved(CaseId id, Booking? before)
        {
            var arrival = before is null ? Arrival(id, snapshot) : null;
            var cause = arrival ?? proposal.Causes.GetValueOrDefault(id) ?? disruptions.FirstOrDefault()?.Description ?? Revised;
            return WithLimits(cause, bottlenecks.Delaying(proposal.Plan.Of(id)!, before));
        }
    }

    public static IEnumerable<Flag> Unplaced(Snapshot snapshot, Plan plan)
    {
        var bottlenecks = new Bottlenecks(snapshot, plan);
        return from @case in snapshot.Cases
               where plan.Of(@case.Id) is null
               let blocked = bottlenecks.Excluding(@case) ?? NoPlace.Why(@case, snapshot, plan)
               let reason = $"The case cannot be placed: {blocked.Why} (rule {blocked.Rule})"
               select new Flag(FlagKind.CannotBePlaced, @case.Id, reason);
    }

    /// <summary>Non-electives that are booked too late, and those not yet booked that a limit is bound to make late.</summary>
    public static IEnumerable<Flag> MissedDeadlines(Snapshot snapshot, Plan plan)
    {
        var bottlenecks = new Bottlenecks(snapshot, plan);
        return from @case in snapshot.Cases
               where @case.Kind == CaseKind.NonElective && !(plan.Of(@case.Id)?.Start <= @case.Due)
               let booking = plan.Of(@case.Id)
               let limits = bottlenecks.Endangering(@case)
               where booking is not null || limits is not null
               let planned = booking is null ? "" : $", and is planned for {snapshot.Describe(booking.Start)}"
               let why = limits is null ? "" : $": {limits}"
               select new Flag(
                   FlagKind.DeadlineAtRisk,
                   @case.Id,
                   $"The case must start by {snapshot.Describe(@case.Due)}{planned}{why}"
               );
    }

    private static string WithLimits(string cause, IReadOnlyList<string> limits) =>
        limits.Where(limit => !cause.Contains(limit, StringComparison.OrdinalIgnoreCase)).ToList() is [_, ..] others
            ? $"{cause}, and {string.Join(" and ", others.Select(Bottlenecks.InSentence))}"
            : cause;

    private static string Restaffing(Booking before, Booking after, Shortages shortages, Snapshot snapshot)
    {
        var gone = before.Resources.Except(after.Resources).ToList();
        if (gone.Count > 0)
        {
            var lack = $"{Names(gone, snapshot)} {(gone.Count == 1 ? "is" : "are")} not free for this case";
            return shortages.EventBehind(before, gone) is { } @event ? $"{@event}, and {lack}" : lack;
        }

        var joining = after.Resources.Except(before.Resources);
        var met = snapshot.Find(after.Case)!.Needs.FirstOrDefault(need => joining.Any(need.OneOf.Contains));
        return met is null ? Revised : $"The case had no {met.Name}";
    }

    private static string Names(IEnumerable<ResourceId> ids, Snapshot snapshot) =>
        string.Join(" and ", ids.Select(snapshot.Hospital.NameOf));

    private static string? Arrival(CaseId id, Snapshot snapshot) =>
        snapshot.Find(id) is { Kind: CaseKind.NonElective } arrival
            ? $"A non-elective case must start by {snapshot.Describe(arrival.Due)}"
            : null;

    /// <summary>The part of a reason that says why.</summary>
    public static string CauseIn(string reason) => reason.Split("; ")[0];

    /// <summary>The part of a reason that says what becomes of the booking.</summary>
    public static string Outcome(Booking? before, Booking after, Snapshot snapshot) =>
        after.Resources.Count > 0 && after.Resources.Except(before?.Resources ?? []).ToList() is [_, ..] joining
            ? $"{Placing(before, after, snapshot)}; {Names(joining, snapshot)} assigned"
            : Placing(before, after, snapshot);

    private static string Placing(Booking? before, Booking after, Snapshot snapshot)
    {
        var theatre = snapshot.Hospital.NameOf(after.Theatre);
        var surgeon = snapshot.Hospital.NameOf(after.Surgeon);
        var time = snapshot.Describe(after.Start);
        return before switch
        {
            null => $"{(snapshot.MustTreat(after.Case) ? "booked" : "add-on offered")} in {theatre}, {time}, with {surgeon}",
            _ when before.Surgeon != after.Surgeon => $"moved to {theatre}, {time}, with {surgeon}",
            _ when before.Theatre != after.Theatre => $"moved to {theatre}, {time}",
            _ when before.Start == after.Start => $"stays at {time}",
            _ => $"{(after.Start < before.Start ? "brought forward" : "put back")} to {time}",
        };
    }
}
