using Scsp.Core.Limits;
using Scsp.Core.Model;
using Scsp.Core.Planning;

namespace Scsp.Core.Optimisation;

/// <summary>Finds why a bed, a device or an anaesthetist is short: who has it now at a time at which they were not to.</summary>
/// <param name="whyMoved">The event that moved a case, if that is known yet.</param>
internal sealed class Shortages(Snapshot snapshot, Plan plan, Func<CaseId, string?> whyMoved)
{
    /// <param name="old">The booking that could not stand.</param>
    /// <param name="cause">Why not.</param>
    /// <returns>Null if the cause is no shortage, or no other case brought it about.</returns>
    public string? EventBehind(Booking old, string cause)
    {
        var @case = snapshot.Find(old.Case)!;
        var lacking = @case.Needs.Where(need => Obstacles.Lacking(need) == cause).SelectMany(need => need.OneOf);
        var wanted = lacking
            .Select(snapshot.Hospital.Find)
            .OfType<Resource>()
            .Select(resource => new Use(resource, Use.TimeOf(resource, @case, @case.SurgeryFrom(old.Start))))
            .ToList();
        return wanted.Count == 0 ? null : Overrun(wanted) ?? Move(wanted, old.Case);
    }

    private static int MinutesShared(List<Use> uses, List<Use> wanted) =>
        uses.Sum(use => wanted.Where(each => each.Resource == use.Resource).Sum(each => each.Time.MinutesShared(use.Time)));

    private string? Overrun(List<Use> wanted)
    {
        var late = snapshot.Surgeries.FirstOrDefault(surgery =>
            surgery.EndAsOf(snapshot.Now) > surgery.ExpectedEnd()
            && MinutesShared(Use.Of(surgery, snapshot), wanted)
                > MinutesShared(Use.Of(surgery with { End = surgery.ExpectedEnd() }, snapshot), wanted)
        );
        return late is null ? null : Obstacles.Lateness(late, snapshot);
    }

    private string? Move(List<Use> wanted, CaseId own)
    {
        var intruders = plan.Bookings.Where(booking =>
            booking.Case != own && Taken(booking) > Taken(snapshot.Published.Of(booking.Case))
        );
        return intruders.Select(booking => whyMoved(booking.Case)).FirstOrDefault(cause => cause is not null);

        int Taken(Booking? booking) =>
            booking is null ? 0 : MinutesShared(Use.Of(booking, snapshot.Find(booking.Case)!, snapshot.Hospital), wanted);
    }
}
