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
        Dictionary<THolder, List<(Window Time, CheckedCase? By)>> taken = new(review.Entries.Count);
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
            TakeAll(entry.Subject, entry.Booking.Surgeon, isBooking: true);
        }

        List<(Window Time, CheckedCase? By)> TimesOf(THolder holder) =>
            CollectionsMarshal.GetValueRefOrAddDefault(taken, holder, out _) ??= [];

        void TakeAll(CheckedCase subject, SurgeonId? surgeon, bool isBooking)
        {
            var main = HolderOf(subject, surgeon);
            if (main is not null)
            {
                Take(main.Value, subject, isBooking);
            }

            var others = OthersOn(subject.Case);
            for (var index = 0; index < others.Count; index++)
            {
                if (!others[index].Equals(main))
                {
                    Take(others[index], subject, isBooking);
                }
            }
        }

        void Take(THolder holder, CheckedCase subject, bool isBooking)
        {
            var time = TimeOf(holder, subject, snapshot.Hospital);
            var times = TimesOf(holder);
            if (isBooking && Clashes(subject, time, times, review.Succession))
            {
                var when = snapshot.Describe(subject.Operating.Start);
                Report(review, subject.Case.Id, $"{NameOf(holder, snapshot.Hospital)} is not free at {when}");
            }

            times.Add((time, subject));
        }
    }

    protected static Window WithTurnover(CheckedCase subject) =>
        new(subject.Operating.Start - subject.Case.Setup, subject.Operating.End + subject.Case.Cleanup);

    protected abstract THolder? HolderOf(CheckedCase subject, SurgeonId? surgeon);

    protected abstract THolder? HolderOf(Commitment commitment);

    protected virtual IReadOnlyList<THolder> OthersOn(Case @case) => [];

    protected abstract Window TimeOf(THolder holder, CheckedCase subject, Hospital hospital);

    protected abstract string NameOf(THolder holder, Hospital hospital);

    private bool Clashes(CheckedCase subject, Window time, List<(Window Time, CheckedCase? By)> taken, Succession succession)
    {
        foreach (var (other, by) in taken)
        {
            if (time.Overlaps(other) && !IsAsBooked(by))
            {
                return true;
            }
        }

        return false;

        bool IsAsBooked(CheckedCase? by) =>
            GoesByBookedGaps && by is not null && (succession.Follows(subject, by) || succession.Follows(by, subject));
    }
}
