using System.Runtime.InteropServices;
using Scsp.Core.Model;
using Scsp.Core.Time;

namespace Scsp.Core.Rules;

/// <summary>
/// A rule that something is in one place at a time. Only bookings can break it: what has happened is nobody's plan.
/// </summary>
internal abstract class OneAtATime<THolder> : Rule
    where THolder : struct
{
    public sealed override void Check(Review review)
    {
        var snapshot = review.Snapshot;
        Dictionary<THolder, List<Window>> taken = new(review.Entries.Count);
        List<Window> TimesOf(THolder holder) => CollectionsMarshal.GetValueRefOrAddDefault(taken, holder, out _) ??= [];

        foreach (var surgery in snapshot.Surgeries)
        {
            if (Use(surgery, snapshot.Now) is ({ } holder, var time))
            {
                TimesOf(holder).Add(time);
            }
        }

        foreach (var commitment in snapshot.Commitments)
        {
            if (HolderOf(commitment) is { } holder)
            {
                TimesOf(holder).Add(commitment.Time);
            }
        }

        foreach (var entry in review.Entries)
        {
            var (holder, time) = Use(entry);
            var times = TimesOf(holder);
            if (times.Count > 0 && times.Exists(time.Overlaps))
            {
                Report(
                    review,
                    entry.Case.Id,
                    $"{NameOf(holder, snapshot.Hospital)} is not free at {snapshot.Describe(entry.Booking.Start)}"
                );
            }

            times.Add(time);
        }
    }

    protected abstract (THolder Holder, Window Time) Use(Entry entry);

    protected abstract (THolder? Holder, Window Time) Use(Surgery surgery, Moment now);

    protected abstract THolder? HolderOf(Commitment commitment);

    protected abstract string NameOf(THolder holder, Hospital hospital);
}
