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
    /// <summary>Whether a gap that people booked is all that the holder needs between two cases.</summary>
    protected virtual bool GoesByBookedGaps => true;

    public sealed override void Check(Review review)
    {
        var snapshot = review.Snapshot;
        Dictionary<THolder, List<(Window Time, Stint? By)>> taken = new(review.Entries.Count);
        foreach (var commitment in snapshot.Commitments)
        {
            if (HolderOf(commitment) is { } holder)
            {
                TimesOf(holder).Add((commitment.Time, null));
            }
        }

        for (var index = 0; index < review.Begun.Length; index++)
        {
            TakeAll(review.Begun[index], snapshot.Surgeries[index].Surgeon, isBooking: false);
        }

        foreach (var entry in review.Entries)
        {
            TakeAll(entry.Stint, entry.Booking.Surgeon, isBooking: true);
        }

        List<(Window Time, Stint? By)> TimesOf(THolder holder) =>
            CollectionsMarshal.GetValueRefOrAddDefault(taken, holder, out _) ??= [];

        void TakeAll(Stint stint, SurgeonId? surgeon, bool isBooking)
        {
            var main = HolderOf(stint, surgeon);
            if (main is not null)
            {
                Take(main.Value, stint, isBooking);
            }

            var others = OthersOn(stint.Case);
            for (var index = 0; index < others.Count; index++)
            {
                if (!others[index].Equals(main))
                {
                    Take(others[index], stint, isBooking);
                }
            }
        }

        void Take(THolder holder, Stint stint, bool isBooking)
        {
            var time = TimeOf(holder, stint, snapshot.Hospital);
            var times = TimesOf(holder);
            if (isBooking && Clashes(stint, time, times, review.Succession))
            {
                var when = snapshot.Describe(stint.Operating.Start);
                Report(review, stint.Case.Id, $"{NameOf(holder, snapshot.Hospital)} is not free at {when}");
            }

            times.Add((time, stint));
        }
    }

    protected static Window WithTurnover(Stint stint) =>
        new(stint.Operating.Start - stint.Case.Setup, stint.Operating.End + stint.Case.Cleanup);

    protected abstract THolder? HolderOf(Stint stint, SurgeonId? surgeon);

    protected abstract THolder? HolderOf(Commitment commitment);

    protected virtual IReadOnlyList<THolder> OthersOn(Case @case) => [];

    protected abstract Window TimeOf(THolder holder, Stint stint, Hospital hospital);

    protected abstract string NameOf(THolder holder, Hospital hospital);

    private bool Clashes(Stint stint, Window time, List<(Window Time, Stint? By)> taken, Succession succession)
    {
        foreach (var (other, by) in taken)
        {
            if (time.Overlaps(other) && !IsAsBooked(by))
            {
                return true;
            }
        }

        return false;

        bool IsAsBooked(Stint? by) =>
            GoesByBookedGaps && by is not null && (succession.Follows(stint, by) || succession.Follows(by, stint));
    }
}
