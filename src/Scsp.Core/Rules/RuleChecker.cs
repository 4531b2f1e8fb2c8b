using Scsp.Core.Model;

namespace Scsp.Core.Rules;

/// <param name="Rule">The name of the rule's class, such as <c>TheatreEquipped</c>.</param>
/// <param name="Reason">In plain words, with no patient detail.</param>
internal sealed record Violation(string Rule, CaseId Case, string Reason);

/// <summary>The judge of every plan. It shares no logic with the planners, so that one mistake cannot hide in both.</summary>
internal static class RuleChecker
{
    private static readonly Rule[] Rules =
    [
        new NoPreEmption(),
        new EveryCaseBooked(),
        new TheatreInUse(),
        new TheatreEquipped(),
        new AtOneSite(),
        new TheatreAvailable(),
        new SessionRespected(),
        new SurgeonQualified(),
        new SurgeonAvailable(),
        new TeamPresent(),
        new TheatreFree(),
        new SurgeonFree(),
        new PatientFree(),
        new NotInThePast(),
        new NotBeforeArrival(),
        new WithinAllowedTimes(),
        new NoticeGiven(),
        new AddOnWithinHours(),
        new PatientReady(),
        new NeedsMet(),
        new ResourceAvailable(),
        new WithinCapacity(),
    ];

    /// <summary>Every rule that a plan breaks; empty when it is feasible.</summary>
    public static IReadOnlyList<Violation> Check(Snapshot snapshot, Plan plan)
    {
        var review = new Review(snapshot, plan);
        foreach (var rule in Rules)
        {
            rule.Check(review);
        }

        return review.Violations;
    }

    /// <summary>What forbids publishing a plan. A case left without a booking does not: it is flagged instead.</summary>
    public static IReadOnlyList<Violation> CheckBookings(Snapshot snapshot, Plan plan) =>
        [.. Check(snapshot, plan).Where(violation => violation.Rule != nameof(EveryCaseBooked))];
}
