using Scsp.Core.Limits;
using Scsp.Core.Model;

namespace Scsp.Core.Planning;

/// <summary>Finds why a bed, a device or an anaesthetist is short: who has it now at a time at which they were not to.</summary>
/// <param name="promised">The bookings as people were told them, before any slip.</param>
/// <param name="whyMoved">The event that moved a case, if that is known yet.</param>
internal sealed class Shortages(Snapshot snapshot, Plan promised, Plan plan, Func<CaseId, string?> whyMoved)
{
    /// <summary>A cause's first clause, which is the event that began it.</summary>
    public static string? EventIn(string? cause) => cause?.Split(", and ")[0];

    /// <param name="old">The booking that could not stand.</param>
    /// <param name="lacking">What it could no longer have.</param>
    /// <returns>Null if it lacks nothing, or no other case brought that about.</returns>
    public string? EventBehind(Booking old, IEnumerable<ResourceId> lacking)
    {
        var @case = snapshot.Find(old.Case)!;
        var wanted = lacking
            .Select(snapshot.Hospital.Find)
            .OfType<Resource>()
            .Select(resource => new Use(resource, Use.TimeOf(resource, @case, @case.SurgeryFrom(old.Start))))
            .ToList();
        return wanted.Count == 0 ? null : Overrun(wanted) ?? Move(wanted, old.Case) ?? LateStart(wanted, old);
    }

    /// <summary>Whether a case now has some of what is wanted at a time at which it did not.</summary>
    private static bool Intrudes(List<Use> now, List<Use> before, List<Use> wanted) =>
        now.Exists(use =>
            wanted.Exists(each =>
                each.Resource == use.Resource
                && each.Time.Overlaps(use.Time)
                && !before.Exists(had => had.Resource == use.Resource && had.Time.Contains(each.Time.Intersect(use.Time)))
            )
        );

    private string? Overrun(List<Use> wanted)
    {
        var late = snapshot.Surgeries.FirstOrDefault(surgery =>
            surgery.EndAsOf(snapshot.Now) > surgery.ExpectedEnd()
            && Intrudes(Use.Of(surgery, snapshot), Use.Of(surgery with { End = surgery.ExpectedEnd() }, snapshot), wanted)
        );
        return late is null ? null : Obstacles.Lateness(late, snapshot);
    }

    // Two bookings never have one device at once, so a surgery that has this booking's must have begun after its time.
    private string? LateStart(List<Use> wanted, Booking old)
    {
        var own = wanted.FindAll(use => old.Resources.Contains(use.Resource.Id));
        var late = snapshot.Surgeries.FirstOrDefault(surgery => Intrudes(Use.Of(surgery, snapshot), [], own));
        return late is null ? null : Obstacles.Lateness(late, snapshot);
    }

    private string? Move(List<Use> wanted, CaseId own)
    {
        var intruders = plan.Bookings.Where(booking =>
            booking.Case != own && Intrudes(UsesOf(booking), UsesOf(promised.Of(booking.Case)), wanted)
        );
        return intruders.Select(booking => whyMoved(booking.Case) ?? Slip(booking)).FirstOrDefault(cause => cause is not null);
    }

    private string? Slip(Booking booking) =>
        promised.Of(booking.Case)?.Start < snapshot.Published.Of(booking.Case)?.Start
            ? Obstacles.LateList(booking.Theatre, snapshot)
            : null;

    private List<Use> UsesOf(Booking? booking) =>
        booking is null ? [] : Use.Of(booking, snapshot.Find(booking.Case)!, snapshot.Hospital);
}
