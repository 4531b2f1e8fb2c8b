using System.Runtime.CompilerServices;
using Scsp.Core.Foresight;
using Scsp.Core.Limits;
using Scsp.Core.Optimisation.Resources;
using Scsp.Core.Optimisation.Searching;
using Scsp.Core.Optimisation.Uncertainty;
using static Scsp.Core.Optimisation.Costs.CostTerm;

namespace Scsp.Core.Optimisation.Costs;

/// <summary>The cost of one case where it stands. A plan's cost is the sum over its cases.</summary>
internal static class Pricing
{
    /// <summary>A case that moves this far from the time that its patient was told is retimed.</summary>
    public const int RetimingMinutes = 30;

    public const int MarginMinutes = 60;

    public const int NonElectiveUnplaced = 20;

    /// <summary>An overrun puts a list back in whole steps, so on average by this much more than it turns out to need.</summary>
    private const int Overshoot = 7;

    /// <summary>How far a non-elective may be counted on to come forward when the case ahead of it ends early.</summary>
    private const int CatchUpMinutes = 60;

    public static void Unbooked<TTally>(Job job, ref TTally tally)
        where TTally : struct, ITally
    {
        if (!job.IsOptional)
        {
            tally.Add(Unplaced, job.IsUrgent ? NonElectiveUnplaced : 1);
        }
    }

    /// <summary>
    /// How much sooner than planned a later update could start a case, at next to no cost, if those ahead end early.
    /// </summary>
    /// <param name="isQueued">Whether it starts as soon as the case ahead of it allows.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Leeway(Job job, in Position place, bool isQueued, OpeningHours hours)
    {
        if (job.IsHeld || job.Case.Pinned || (job.IsUrgent && !isQueued))
        {
            return 0;
        }

        var soonest = job.IsUrgent
            ? Math.Max(place.Start - CatchUpMinutes, hours.OpeningFor(place.Start) + job.Setup)
            : job.PublishedStartAt(place);
        return Math.Max(0, place.Start - Math.Max(soonest, job.Earliest));
    }

    /// <param name="slip">By how much it starts later than planned, in each sampled day.</param>
    /// <param name="isUncertain">Whether it follows a case whose end is not yet known.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Booked<TTally>(
        Job job,
        in Position place,
        in Samples slip,
        bool isUncertain,
        OpeningHours hours,
        ref TTally tally
    )
        where TTally : struct, ITally
    {
        var (overtime, lateInTheDay) = (place.Theatre.Hours ?? hours).Usage(job, place.Start, slip);
        tally.Add(Overtime, overtime);
        tally.Add(Headroom, lateInTheDay);
        tally.Add(BreakIn, Shutting(job, place.Theatre, place.Start) + Shutting(job, place.Surgeon, place.Start));
        if (job.Admission is { } admission)
        {
            tally.Add(SessionTime, job.IsUrgent ? admission.MinutesTaken(place) : 0);
            tally.Add(OutOfSession, admission.IsAstray(place, job.Published) ? 1 : 0);
        }

        if (job.IsUrgent)
        {
            Waiting(job, place.Start, slip, hours, ref tally);
        }
        else
        {
            Changes(job, place, ref tally);
            Steadiness(job, place, slip, isUncertain, ref tally);
        }
    }

    /// <param name="ahead">The latest of the places that the electives ahead of it on its list would like.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void InOrder<TTally>(Job job, ListPlace ahead, ref TTally tally)
        where TTally : struct, ITally
    {
        if (!job.IsUrgent && ahead > job.Case.Place)
        {
            tally.Add(CostTerm.ListOrder, 1);
        }
    }

    /// <param name="ahead">The anaesthetist of the case before it on its list.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Staffed<TTally>(Job job, in Slot slot, SearchResource? ahead, ref TTally tally)
        where TTally : struct, ITally
    {
        if (job.Promise is { } promise)
        {
            var keepsPlace = job.KeepsPromiseAt(slot.Place);
            tally.Add(Edit, keepsPlace && slot.Choice == (job.Needs?.Published ?? 0) ? 0 : 1);
            if (job.Needs?.GivesUpAny(slot.Choice) == true)
            {
                tally.Add(Restaffing, 1);

                // An elective that moves as well has been charged for its earlier changes already.
                tally.Add(RepeatedEdit, keepsPlace && !job.IsUrgent ? Weariness(promise.Edits) : 0);
            }
        }

        if (job.Needs?.AnaesthetistIn(slot.Choice) is { } own)
        {
            tally.Add(
                AnaesthetistChange,
                ((ahead ?? own) == own ? 0 : 1) + ((job.Needs.PublishedAnaesthetist ?? own) == own ? 0 : 1)
            );
        }
    }

    // The emergencies that would come while the case has their last theatre or surgeon, and is not about to end.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Shutting(Job job, Diary diary, int start)
    {
        var begin = start - job.Setup;
        return diary.Exposure?.Between(begin, begin + job.Length - BreakInMoments.GraceMinutes) ?? 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Waiting<TTally>(Job job, int start, in Samples slip, OpeningHours hours, ref TTally tally)
        where TTally : struct, ITally
    {
        var spare = job.Due - start;
        var expected = start + slip.Mean();
        tally.Add(EmergencyWait, expected - job.Now);
        tally.Add(DaytimeWait, hours.OpenUntil((int)expected) - hours.OpenUntil(job.Now));
        tally.Add(DeadlineMargin, Math.Clamp(expected - job.Due + MarginMinutes, 0, MarginMinutes));
        tally.Add(MissedDeadline, spare < 0 ? 1 : slip.ShareAbove(spare));
        tally.Add(Lateness, spare < 0 ? Math.Max(0, expected - job.Due) : Samples.Max(slip + -spare, Samples.All(0)).Mean());
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Changes<TTally>(Job job, in Position place, ref TTally tally)
        where TTally : struct, ITally
    {
        var isReassigned = job.IsReassignedBy(place);
        tally.Add(Reassignment, isReassigned ? 1 : 0);
        tally.Add(ReservedTime, place.Theatre.IsReserved ? job.Length : 0);
        if (job.Told is { } told)
        {
            tally.Add(Shift, Math.Abs(place.Start - told));
            tally.Add(Retiming, !isReassigned && Math.Abs(place.Start - told) >= RetimingMinutes ? 1 : 0);
        }
        else
        {
            tally.Add(ElectiveWait, Math.Max(0, place.Start - job.Earliest));
        }

        if (job.IsOptional)
        {
            tally.Add(AddOnTime, -job.Length);
            tally.Add(AddOnPriority, -job.Priority);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Steadiness<TTally>(Job job, in Position place, in Samples slip, bool isUncertain, ref TTally tally)
        where TTally : struct, ITally
    {
        var published = job.PublishedStartAt(place);
        var (_, first, edits, direction) = job.Told is null ? default : job.Promise.GetValueOrDefault();
        if (job.Told is not null && !job.KeepsPromiseAt(place))
        {
            var turn = Math.Sign(place.Start - job.Promise.GetValueOrDefault().Start);
            // A patient who was put back would rather be sent for when the theatre is ready than be spared one more change.
            var isSentFor = !isUncertain && turn < 0 && place.Start >= first && !job.IsReassignedBy(place);
            tally.Add(RepeatedEdit, isSentFor ? 0 : Weariness(edits));
            edits++;
            tally.Add(Reversal, turn * direction < 0 ? 1 : 0);
            direction = turn;
        }

        // Only a case that has been put back counts as delayed, so that a guess never hurries a list that is on time.
        if (job.Told is not null && published > first)
        {
            tally.Add(ElectiveDelay, Samples.Max(slip + Math.Min(place.Start - first, Samples.Reach), Samples.All(0)).Mean());
        }
        else if (job.Told is not null)
        {
            tally.Add(EarlyCall, first - published);
        }

        if (isUncertain)
        {
            var chanceOfEdit = slip.ShareAbove(published + Math.Max(0, job.Slip - Overshoot) - place.Start);
            tally.Add(Edit, chanceOfEdit);
            tally.Add(RepeatedEdit, chanceOfEdit * Weariness(edits));
            tally.Add(Reversal, direction < 0 ? chanceOfEdit : 0);
            tally.Add(Retiming, slip.ShareAbove(Anchor(job, place) + RetimingMinutes - Overshoot - 1 - place.Start));
        }
    }

    // A second change is a nuisance, and a sixth destroys trust.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Weariness(int edits) => edits * edits * edits * (edits < 5 ? 1 : 10);

    // The time that the patient will have in mind once this plan is published.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Anchor(Job job, in Position place) =>
        job.Told is { } told && Math.Abs(place.Start - told) < RetimingMinutes && !job.IsReassignedBy(place) ? told : place.Start;
}
