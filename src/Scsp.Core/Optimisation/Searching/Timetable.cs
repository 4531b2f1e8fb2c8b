using System.Runtime.CompilerServices;
using Scsp.Core.Optimisation.Uncertainty;
using static Scsp.Core.Optimisation.Searching.Chains;

namespace Scsp.Core.Optimisation.Searching;

/// <summary>
/// A plan that is cheap to change and to change back. Jobs are ranked, each lane takes its jobs in order of rank, and a job
/// starts as soon after its wish as those ahead allow. After a change, only the jobs that it reaches are timed and priced again.
/// </summary>
internal sealed partial class Timetable
{
    private const int IndexBits = 24;

    private readonly Job[] _jobs;
    private readonly Slot[] _slots;
    private readonly Chains _chains;
    private readonly int[] _stale;
    private readonly bool[] _isStale;
    private int _staleCount;
    private (int Job, Slot Slot)[] _log = new (int, Slot)[64];
    private int _logged;

    /// <summary>Takes the problem's plan just as it is, feasible or not.</summary>
    public Timetable(Problem problem)
    {
        (Problem, _jobs) = (problem, problem.Jobs);
        (_slots, _stale, _isStale) = (new Slot[_jobs.Length], new int[_jobs.Length], new bool[_jobs.Length]);
        _chains = new Chains(_jobs.Length, problem.Lanes.Count);
        var ranks = Array.ConvertAll(_jobs, job => RankAt(job, problem.Start[job.Index]?.Start ?? 0));
        Array.Sort(ranks);
        foreach (var rank in ranks)
        {
            var job = _jobs[rank & ((1 << IndexBits) - 1)];
            if (problem.Start[job.Index] is { } place)
            {
                var wish = job.Published is { } published ? Math.Min(published.Start, place.Start) : place.Start;
                _slots[job.Index] = new Slot { IsBooked = true, Place = place, Rank = rank, Wish = wish };
                Link(job);
            }

            Price(job);
        }

        Commit();
    }

    public Problem Problem { get; }

    /// <summary>In thousandths.</summary>
    public long Cost { get; private set; }

    /// <summary>A state to come back to, until the next <see cref="Commit"/>.</summary>
    public (int Slots, int Links, long Cost) Mark => (_logged, _chains.Mark, Cost);

    public ref readonly Slot this[Job job] => ref _slots[job.Index];

    /// <summary>The rank that puts a job just ahead of any that starts at a time.</summary>
    public static long RankAhead(Job job, int time) => (((2L * time) - 1) << IndexBits) + job.Index;

    public Job? First(Lane lane) => JobAt(_chains.First(lane));

    public Job? Last(Lane lane) => JobAt(_chains.Last(lane));

    public Job? Ahead(Job job, int role = Theatre) => JobAt(_chains.Ahead(job.Index, role));

    public Job? Behind(Job job, int role = Theatre) => JobAt(_chains.Behind(job.Index, role));

    public IEnumerable<Job> ListOf(Lane lane, int role = Theatre)
    {
        for (var job = First(lane); job is not null; job = Behind(job, role))
        {
            yield return job;
        }
    }

    public Model.Plan ToPlan() => new([.. _jobs.Where(job => this[job].IsBooked).Select(job => Problem.BookingOf(job, this[job].Place))]);

    /// <summary>Books a job, or moves it. Nothing is timed until <see cref="Settle"/>.</summary>
    public void Put(Job job, Lane theatre, Lane surgeon, long rank, int wish)
    {
        Drop(job);
        ref var slot = ref _slots[job.Index];
        (slot.IsBooked, slot.Place, slot.Rank, slot.Wish) = (true, new(theatre, surgeon, int.MinValue), rank, wish);
        Link(job);
    }

    public void Drop(Job job)
    {
        Touch(job.Index);
        if (_slots[job.Index].IsBooked)
        {
            for (var role = 0; role < RolesOf(job); role++)
            {
                Touch(_chains.Behind(job.Index, role));
                _chains.Remove(job.Index, role);
            }

            _slots[job.Index].IsBooked = false;
        }
    }

    /// <summary>Changes when a job would like to start, and the idle time that it leaves after the case ahead.</summary>
    public void Retime(Job job, int wish, int slack)
    {
        Touch(job.Index);
        (_slots[job.Index].Wish, _slots[job.Index].Slack) = (wish, slack);
    }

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
            if (slot.IsBooked && !job.IsHeld)
            {
                slot.Place = slot.Place with { Start = StartOf(job, slot) };
                if (slot.Place.Start == Lane.Never)
                {
                    return false;
                }
            }
            else if (slot.IsBooked && RunningInto(job) is { } other)
            {
                // A held job cannot be pushed, so one that runs into it goes behind it instead.
                Put(other, this[other].Place.Theatre, this[other].Place.Surgeon, RankAhead(other, before + 1), this[other].Wish);
                continue;
            }

            if ((Price(job) || slot.Place.Start != before) && slot.IsBooked)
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

    /// <summary>Adds to a list the jobs whose bookings have changed since a mark.</summary>
    public void CollectMoved(int since, List<Job> moved)
    {
        for (var entry = since; entry < _logged; entry++)
        {
            ref var old = ref _log[entry];
            if (!_slots[old.Job].Place.IsAt(old.Slot.Place) && !moved.Contains(_jobs[old.Job]))
            {
                moved.Add(_jobs[old.Job]);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void UndoTo((int Slots, int Links, long Cost) mark)
    {
        while (_staleCount > 0)
        {
            _isStale[_stale[--_staleCount]] = false;
        }

        while (_logged > mark.Slots)
        {
            ref var old = ref _log[--_logged];
            _slots[old.Job] = old.Slot;
        }

        _chains.UndoTo(mark.Links);
        Cost = mark.Cost;
    }

    public void Commit()
    {
        _logged = 0;
        _chains.Commit();
    }

    private static long RankAt(Job job, int time) => ((2L * time) << IndexBits) + job.Index;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int RolesOf(Job job) => job.Patient is null ? Patient : Patient + 1;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Lane LaneOf(Job job, in Placement place, int role) =>
        role == Theatre ? place.Theatre : role == Surgeon ? place.Surgeon : job.Patient!;

    // The least time from one job's start to that of the next in a lane. A patient needs no setup or clean-up.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Spacing(Job ahead, Job behind, int role) =>
        Math.Max(1, role == Patient ? ahead.Duration : ahead.Length - ahead.Setup + behind.Setup);

    private Job? JobAt(int index) => index == None ? null : _jobs[index];

    private void Link(Job job)
    {
        ref var slot = ref _slots[job.Index];
        for (var role = 0; role < RolesOf(job); role++)
        {
            var lane = LaneOf(job, slot.Place, role);
            var ahead = _chains.Last(lane);
            while (ahead != None && _slots[ahead].Rank > slot.Rank)
            {
                ahead = _chains.Ahead(ahead, role);
            }

            _chains.Insert(job.Index, role, lane, ahead);
        }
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

        var from = Math.Max(ready + slot.Slack, slot.Wish);
        if (job.Stands && job.Published.GetValueOrDefault().IsAt(slot.Place with { Start = from }))
        {
            return from;
        }

        var start = job.FirstFit(slot.Place.Theatre, slot.Place.Surgeon, from);
        return start <= job.Latest ? start : Lane.Never;
    }

    private Job? RunningInto(Job job)
    {
        for (var role = 0; role < RolesOf(job); role++)
        {
            if (Ahead(job, role) is { IsHeld: false } ahead && this[job].Place.Start < this[ahead].Place.Start + Spacing(ahead, job, role))
            {
                return ahead;
            }
        }

        return null;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Touch(int job)
    {
        if (job == None || _isStale[job])
        {
            return;
        }

        if (_logged == _log.Length)
        {
            Array.Resize(ref _log, 2 * _logged);
        }

        ref var entry = ref _log[_logged++];
        (entry.Job, _isStale[job], _stale[_staleCount++]) = (job, true, job);
        entry.Slot = _slots[job];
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
        (_stale[first], _isStale[job]) = (_stale[--_staleCount], false);
        return job;
    }

    /// <summary>Where one job stands.</summary>
    internal struct Slot
    {
        /// <summary>By how much it ends later than planned.</summary>
        public Samples Late;
        public Placement Place;
        public long Rank;
        public long Cost;

        /// <summary>It starts no sooner than this.</summary>
        public int Wish;

        /// <summary>Idle minutes that it leaves after the case ahead.</summary>
        public int Slack;
        public bool IsBooked;
    }
}
