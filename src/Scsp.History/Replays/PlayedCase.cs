using Scsp.Core.Model;
using Scsp.Core.Optimisation.Costs;
using Scsp.Core.Time;

namespace Scsp.History.Replays;

/// <summary>What becomes of one case in one run.</summary>
internal sealed class PlayedCase(ReplayCase source)
{
    private Booking? _told = source.Logged.IsNonElective ? null : source.Booking;

    public ReplayCase Source => source;

    /// <summary>As the policy now knows it.</summary>
    public Case Case { get; set; } = source.Case;

    /// <summary>Its place in the plan; null while it has none.</summary>
    public Booking? Booking { get; private set; }

    /// <summary>When it was expected to start, as its setup began.</summary>
    public Moment Due { get; private set; }

    /// <summary>Null until its setup has begun, and for good if it is never treated.</summary>
    public Moment? Start { get; private set; }

    public Moment? End => Start + source.Logged.Minutes;

    /// <summary>It could not wait and no theatre was free, so a further team was called in.</summary>
    public bool NeededExtraTeam { get; set; }

    public int Reassignments { get; private set; }

    public int Retimings { get; private set; }

    /// <summary>Counts changes as the simulator does: against what an elective's patient was last told.</summary>
    public void Book(Booking? booking)
    {
        Booking = booking;
        if (booking is null || _told is null)
        {
            return;
        }

        if (booking.Theatre != _told.Theatre)
        {
            Reassignments++;
            _told = booking;
        }
        else if (Math.Abs(booking.Start - _told.Start) >= Pricing.RetimingMinutes)
        {
            Retimings++;
            _told = booking;
        }
    }

    public void Begin(Booking place, Moment due, Moment start)
    {
        Booking = place;
        Due = due;
        Start = start;
    }

    /// <summary>
    /// What can be seen of it once it has begun. A delay shows only as it passes, and the end only when it comes.
    /// </summary>
    public Surgery AsSeenAt(Moment now)
    {
        var start = Moment.Min(Start!.Value, Moment.Max(Due, now));
        return new Surgery(Case, Booking!.Theatre, Booking.Surgeon, start, End <= now ? End : null);
    }
}
