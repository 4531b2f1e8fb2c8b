using System.Runtime.CompilerServices;
using Scsp.Core.Limits;
using Scsp.Core.Optimisation.Costs;
using Scsp.Core.Optimisation.Uncertainty;
using static Scsp.Core.Optimisation.Searching.Chains;

namespace Scsp.Core.Optimisation.Searching;

// Plays the sampled days through the plan: a case starts when it is planned to, or when those ahead of it let it.
internal sealed partial class Timetable
{
    public CostBreakdown Breakdown() => Breakdown(_jobs);

    public CostBreakdown Breakdown(IEnumerable<Job> jobs)
    {
        var tally = new Itemised(Problem.Weights);
        foreach (var job in jobs)
        {
            Play(job, ref tally);
        }

        return tally.ToBreakdown();
    }

    /// <returns>Whether anything has changed that those behind it depend on.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Price(Job job)
    {
        var sum = new Sum(Problem.Weights);
        var hasChanged = Play(job, ref sum);
        ref var slot = ref _slots[job.Index];
        Cost += sum.Thousandths - slot.Cost;
        slot.Cost = sum.Thousandths;
        return hasChanged;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Play<TTally>(Job job, ref TTally tally)
        where TTally : struct, ITally
    {
        ref var slot = ref _slots[job.Index];
        if (!slot.IsBooked)
        {
            Pricing.Unbooked(job, ref tally);
            return false;
        }

        var slip = Samples.All(-Samples.Reach);
        var isUncertain = false;
        var idle = int.MaxValue;
        for (var role = 0; role < RolesOf(job); role++)
        {
            if (_chains.Ahead(job.Index, role) is var ahead and not None)
            {
                var gap = slot.Place.Start - _slots[ahead].Place.Start - Spacing(_jobs[ahead], job, role);
                slip = Samples.Max(slip, _slots[ahead].Late + -gap);
                isUncertain = isUncertain || _jobs[ahead].IsUncertain;
                idle = Math.Min(idle, gap);
            }
            else if (DiaryOf(job, slot.Place, role) is { BusyUntil: { } free } diary)
            {
                var usual = free + (diary.SkipsTurnover ? 0 : job.Setup);
                var gap = slot.Place.Start - job.StartAfter(diary.Running, slot.Place.Theatre, usual);
                slip = Samples.Max(slip, diary.Late + -gap);
                isUncertain = isUncertain || diary.IsUncertain;
                idle = Math.Min(idle, gap);
            }
        }

        var hours = slot.Place.Theatre.Hours ?? Problem.Hours;
        var leeway = isUncertain ? Pricing.Leeway(job, slot.Place, isQueued: idle <= 0, hours) : 0;
        slip = Samples.Min(Samples.Max(slip, Samples.All(-leeway)), Samples.All(Samples.Reach));
        Pricing.Booked(job, slot.Place, slip, isUncertain, Problem.Hours, ref tally);
        var order = Ahead(job) is { } last && IsOnOneList(last, slot.Place.Start) ? this[last].Order : ListPlace.Early;
        Pricing.InOrder(job, order, ref tally);
        Pricing.Staffed(job, slot, job.Needs is null ? null : AnaesthetistAhead(job, slot.Place.Start), ref tally);

        var late = slip + job.Deviation;
        order = job.IsUrgent || order > job.Case.Place ? order : job.Case.Place;
        var hasChanged = !late.IsSameAs(slot.Late) || order != slot.Order;
        slot.Late = late;
        slot.Order = order;
        return hasChanged;
    }
}
