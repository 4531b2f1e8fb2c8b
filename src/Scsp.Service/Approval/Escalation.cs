using Scsp.Core.Decisions;
using Scsp.Core.Model;
using Scsp.Core.Rules;
using Scsp.Core.Time;

namespace Scsp.Service.Approval;

/// <summary>
/// A non-elective with no workable booking is never left to wait in silence: its flag becomes a Task, a warning and a metric.
/// </summary>
internal static class Escalation
{
    public static List<Flag> Of(PendingOptions offer, Option recommended, Snapshot snapshot, ApprovalSettings settings)
    {
        var broken = RuleChecker.Check(snapshot, snapshot.Published).Select(violation => violation.Case).ToHashSet();
        var state = offer.RejectedBy is null ? "its booking is waiting for approval" : "the options for booking it were rejected";
        return
        [
            .. from change in recommended.Outcome.Decision.Changes
            let @case = snapshot.Find(change.After.Case)!
            where @case.Kind == CaseKind.NonElective && (broken.Contains(@case.Id) || change.Before?.Start > @case.Due)
            let since = change.Before is null ? Moment.Min(@case.Listed, offer.Since) : offer.Since
            where offer.RejectedBy is not null || snapshot.Now - since >= settings.EscalateMinutes || CannotWait(@case)
            select new Flag(
                FlagKind.DeadlineAtRisk,
                @case.Id,
                $"The case must start by {snapshot.Describe(@case.Due)}, and {state}"
            ),
        ];

        bool CannotWait(Case @case) => snapshot.Now + settings.EscalateMinutes + settings.LeadMinutes + @case.Setup >= @case.Due;
    }
}
