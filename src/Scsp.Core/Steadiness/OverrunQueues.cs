using Scsp.Core.Model;
using Scsp.Core.Time;

namespace Scsp.Core.Steadiness;

/// <summary>
/// A surgery that has just begun to run over is given a whole step, and often needs only part. No case starts before its
/// published time, so the rest of the step would be spent idle. Where that would be overtime, the cases behind
/// are published as if the surgery were about to end, and slip if it is not.
/// </summary>
internal static class OverrunQueues
{
    /// <returns>The bookings of a workable plan that are to be published sooner, at the sooner time.</returns>
    public static IEnumerable<Booking> Hastened(Snapshot snapshot, Plan workable, int slip) =>
        from surgery in snapshot.Surgeries
        where surgery.End is null && surgery.EndAsOf(snapshot.Now) == surgery.ExpectedEnd() + Surgery.OverrunStep
        let unused = Math.Min(slip, surgery.EndAsOf(snapshot.Now) - snapshot.Now)
        from booking in QueueBehind(surgery, snapshot, workable)
        let old = snapshot.Published.Of(booking.Case)
        where old?.Theatre == booking.Theatre && old.Start + slip < booking.Start
        where IsInOvertime(booking, snapshot)
        select booking with { Start = Moment.Max(booking.Start - unused, old.Start + slip) };

    // The electives that follow a surgery with no time between them.
    private static IEnumerable<Booking> QueueBehind(Surgery surgery, Snapshot snapshot, Plan plan)
    {
        var free = surgery.HeldAsOf(snapshot.Now).End;
        foreach (var booking in plan.Bookings.Where(booking => booking.Theatre == surgery.Theatre))
        {
            var @case = snapshot.Find(booking.Case)!;
            if (@case.Kind == CaseKind.NonElective || @case.HeldFrom(booking.Start).Start != free)
            {
                yield break;
            }

            free = @case.HeldFrom(booking.Start).End;
            yield return booking;
        }
    }

    private static bool IsInOvertime(Booking booking, Snapshot snapshot)
    {
        var held = snapshot.Find(booking.Case)!.HeldFrom(booking.Start);
        return snapshot.Hospital.OpenMinutes(booking.Theatre, held) < held.Minutes;
    }
}
