using System.Runtime.CompilerServices;
using Scsp.Core.Optimisation.Resources;
using static Scsp.Core.Optimisation.Searching.Chains;

namespace Scsp.Core.Optimisation.Searching;

// Turns ranks and wanted starts into starts that break no rule.
internal sealed partial class Timetable
{
    /// <summary>How many starts have been tried for resources. With limits, that is most of the work.</summary>
    public long Tries { get; private set; }

    /// <summary>Times and prices all that has been touched since a mark.</summary>
    /// <returns>False if some job no longer fits. The changes must then be undone.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Settle(int since)
    {
        while (_staleCount > 0)
        {
            var job = _jobs[TakeFirstStale()];
            ref var slot = ref _slots[job.Index];
            var before = slot.Place.Start;
            var chosen = slot.Choice;
            if (slot.IsBooked && !job.IsHeld)
            {
                var start = StartOf(job, slot);
                if (job.Needs is { } needs && !(slot.IsHolding && start == before))
                {
                    LetGo(job);
                    start = Allocate(job, needs, ref slot, start);
                }

                slot.Place = slot.Place with { Start = start };
                if (slot.Place.Start == Diary.Never)
                {
                    return false;
                }
            }
            else if (slot.IsBooked && RunningInto(job) is { } other)
            {
                // A held job cannot be pushed, so one that runs into it goes behind it instead.
                var (theatre, surgeon, _) = this[other].Place;
                Put(other, theatre, surgeon, RankAhead(other, before + 1), this[other].NotBefore);
                continue;
            }

            if ((Price(job) || slot.Place.Start != before || slot.Choice != chosen) && slot.IsBooked)
            {
                for (var role = 0; role < RolesOf(job); role++)
                {
                    Touch(_chains.Behind(job.Index, role));
                }
            }
        }

        for (var entry = since; entry < _logged; entry++)
        {
            ref var slot = ref _slots[_log[entry].Job];
            slot.Rank = RankAt(_jobs[_log[entry].Job], slot.Place.Start);
        }

        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int StartOf(Job job, in Slot slot)
    {
        var ready = int.MinValue;
        for (var role = 0; role < RolesOf(job); role++)
        {
            if (_chains.Ahead(job.Index, role) is var ahead and not None)
            {
                ready = Math.Max(ready, _slots[ahead].Place.Start + Spacing(_jobs[ahead], job, role));
            }
        }

        var from = Math.Max(ready + slot.Slack, slot.NotBefore);
        if (job.StandsAt(slot.Place with { Start = from }))
        {
            return from;
        }

        if (job.OnTheHeels is { } heels && from <= heels.Start && heels.IsAt(slot.Place with { Start = heels.Start }))
        {
            return heels.Start;
        }

        var start = job.FirstFit(slot.Place.Theatre, slot.Place.Surgeon, from);
        if (job.IsNudgedBy(slot.Place with { Start = start }))
        {
            var promised = slot.Place with { Start = job.Promise.GetValueOrDefault().Start };
            start = job.StandsAt(promised) ? promised.Start : job.FirstFit(promised.Theatre, promised.Surgeon, promised.Start);
        }

        return start <= job.Latest ? start : Diary.Never;
    }

    private Job? RunningInto(Job job)
    {
        for (var role = 0; role < RolesOf(job); role++)
        {
            var ahead = Ahead(job, role);
            if (ahead is { IsHeld: false } && this[job].Place.Start < this[ahead].Place.Start + Spacing(ahead, job, role))
            {
                return ahead;
            }
        }

        return null;
    }

    // The first start from one on at which the job's needs can be met too. It then holds what meets them.
    private int Allocate(Job job, JobNeeds needs, ref Slot slot, int start)
    {
        while (start <= job.Latest || job.StandsAt(slot.Place with { Start = start }))
        {
            Tries++;

            // Those behind who must now move let go first, or a list could wait for a place that it holds itself.
            for (var role = 0; role < Companions; role++)
            {
                for (var next = Behind(job, role); next is { IsHeld: false } && Runs(job, start, next); next = Behind(next, role))
                {
                    Release(next);
                }
            }

            var isAsPublished = job.StandsAt(slot.Place with { Start = start });
            var standIn = AnaesthetistAhead(job, start);
            var delay = _places.Choose(job, start, ref slot.Choice, standIn, isAsPublished, out var lacking);
            if (delay == 0)
            {
                _places.Take(needs, slot.Choice, start, 1);
                slot.IsHolding = true;
                slot.Insistence = 0;
                return start;
            }

            if (slot.Insistence > 0)
            {
                slot.Insistence--;
                Displace(job, start, lacking!);
            }
            else
            {
                start = delay < Diary.Never ? job.FirstFit(slot.Place.Theatre, slot.Place.Surgeon, start + delay) : Diary.Never;
            }
        }

        return Diary.Never;
    }

    private bool Runs(Job job, int start, Job into) => this[into].Place.Start < start + Spacing(job, into, Theatre);

    // Those who hold what a job lacks let go of it, and take their turn again after the job.
    private void Displace(Job job, int start, ResourceNeed lacking)
    {
        var begin = start + lacking.Offset;
        var end = start + lacking.Offset + lacking.Length;
        foreach (var other in _jobs)
        {
            ref var slot = ref _slots[other.Index];
            for (var index = 0; slot.IsHolding && !other.IsHeld && index < other.Needs!.All.Length; index++)
            {
                var resource = other.Needs.ResourceIn(slot.Choice, index);
                var from = slot.Place.Start + other.Needs.All[index].Offset;
                var until = from + other.Needs.All[index].Length;
                var isInTheWay = from < end + resource?.Turnaround && begin < until + resource?.Turnaround;
                if (other != job && isInTheWay && lacking.IndexOf(resource) >= 0)
                {
                    Release(other);
                }
            }
        }
    }

    private void Release(Job job)
    {
        if (_slots[job.Index].IsHolding)
        {
            Touch(job.Index);
            LetGo(job);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void LetGo(Job job)
    {
        ref var slot = ref _slots[job.Index];
        if (slot.IsHolding)
        {
            _places.Take(job.Needs!, slot.Choice, slot.Place.Start, -1);
            slot.IsHolding = false;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int TakeFirstStale()
    {
        var first = 0;
        for (var index = 1; index < _staleCount; index++)
        {
            first = _slots[_stale[index]].Rank < _slots[_stale[first]].Rank ? index : first;
        }

        var job = _stale[first];
        _stale[first] = _stale[--_staleCount];
        _isStale[job] = false;
        return job;
    }
}
