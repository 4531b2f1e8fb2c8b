using System.Runtime.CompilerServices;
using Scsp.Core.Limits;
using Scsp.Core.Optimisation.Resources;
using static Scsp.Core.Optimisation.Searching.Chains;

namespace Scsp.Core.Optimisation.Searching;

/// <summary>
/// A plan that is cheap to change and to change back. Jobs are ranked, each diary takes its jobs in order of rank, and a job
/// starts as soon after the time that it wants as those ahead allow. After a change, only the jobs that it
/// reaches are timed and priced again.
/// </summary>
internal sealed partial class Timetable
{
    private const int IndexBits = 24;

    private readonly Job[] _jobs;
    private readonly Slot[] _slots;
    private readonly Chains _chains;
    private readonly FreePlaces _places;
    private readonly int[] _stale;
    private readonly bool[] _isStale;
    private int _staleCount;
    private (int Job, Slot Slot)[] _log = new (int, Slot)[64];
    private int _logged;

    /// <summary>Takes the problem's plan just as it is, feasible or not.</summary>
    public Timetable(Problem problem)
    {
        Problem = problem;
        _jobs = problem.Jobs;
        _slots = new Slot[_jobs.Length];
        _stale = new int[_jobs.Length];
        _isStale = new bool[_jobs.Length];
        _chains = new Chains(_jobs.Length, problem.Diaries.Count, _jobs.Select(RolesOf).Append(Companions).Max());
        _places = new FreePlaces(problem.Resources.Count, problem.Snapshot.Now.Minutes);
        var ranks = Array.ConvertAll(_jobs, job => RankAt(job, problem.Start[job.Index]?.Start ?? 0));
        Array.Sort(ranks);
        foreach (var rank in ranks)
        {
            var job = _jobs[rank & ((1 << IndexBits) - 1)];
            if (problem.Start[job.Index] is { } place)
            {
                var notBefore = job.Published is { } published ? Math.Min(published.Start, place.Start) : place.Start;
                _slots[job.Index] = new Slot
                {
                    IsBooked = true,
                    Place = place,
                    Rank = rank,
                    NotBefore = notBefore,
                };
                Link(job);
                if (job.Needs is { } needs)
                {
                    _slots[job.Index].Choice = needs.Planned;
                    _slots[job.Index].IsHolding = true;
                    _places.Take(needs, needs.Planned, place.Start, 1);
                }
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

    public Job? First(Diary diary) => JobAt(_chains.First(diary));

    public Job? Last(Diary diary) => JobAt(_chains.Last(diary));

    public Job? Ahead(Job job, int role = Theatre) => JobAt(_chains.Ahead(job.Index, role));

    public Job? Behind(Job job, int role = Theatre) => JobAt(_chains.Behind(job.Index, role));

    /// <summary>The job after another in one of its diaries, in whatever role it is there.</summary>
    public Job? BehindIn(Diary diary, Job job)
    {
        var role = Theatre;
        while (DiaryOf(job, this[job].Place, role) != diary)
        {
            role++;
        }

        return Behind(job, role);
    }

    public IEnumerable<Job> ListOf(Diary diary)
    {
        for (var job = First(diary); job is not null; job = BehindIn(diary, job))
        {
            yield return job;
        }
    }

    /// <summary>Only a guide to where to look. Settling a move is what keeps the rules.</summary>
    public bool SeemsFree(Diary diary, Job job, int start)
    {
        var begin = start - job.Setup;
        for (var other = First(diary); other is not null; other = BehindIn(diary, other))
        {
            var otherBegins = (long)this[other].Place.Start - other.Setup;
            if (other != job && otherBegins < begin + job.Length && begin < otherBegins + other.Length)
            {
                return false;
            }
        }

        return diary.FirstOnDuty(job, start) == start && diary.Clear(job, start, diary) == start;
    }

    public Model.Plan ToPlan() =>
        new([.. _jobs.Where(job => this[job].IsBooked).Select(job => Problem.BookingOf(job, this[job]))]);

    /// <summary>Books a job, or moves it. Nothing is timed until <see cref="Settle"/>.</summary>
    public void Put(Job job, Diary theatre, Diary surgeon, long rank, int notBefore)
    {
        Drop(job);
        ref var slot = ref _slots[job.Index];
        slot.IsBooked = true;
        slot.Place = new(theatre, surgeon, int.MinValue);
        slot.Rank = rank;
        slot.NotBefore = notBefore;
        Link(job);
    }

    public void Drop(Job job)
    {
        Touch(job.Index);
        if (_slots[job.Index].IsBooked)
        {
            LetGo(job);
            for (var role = 0; role < RolesOf(job); role++)
            {
                Touch(_chains.Behind(job.Index, role));
                _chains.Remove(job.Index, role);
            }

            _slots[job.Index].IsBooked = false;
        }
    }

    /// <summary>Changes when a job would like to start, and the idle time that it leaves after the case ahead.</summary>
    public void Retime(Job job, int notBefore, int slack)
    {
        Touch(job.Index);
        _slots[job.Index].NotBefore = notBefore;
        _slots[job.Index].Slack = slack;
    }

    /// <summary>Changes which resources a booked job would like.</summary>
    /// <param name="insists">Whether it takes what it lacks from others, instead of waiting for it.</param>
    public void Restaff(Job job, ulong choice, bool insists = false)
    {
        Touch(job.Index);
        Touch(_chains.Behind(job.Index, Theatre));
        LetGo(job);
        _slots[job.Index].Choice = choice;
        _slots[job.Index].Insistence = (byte)(insists ? job.Needs!.All.Length : 0);
    }

    /// <summary>The anaesthetist of the case before a job in its theatre, unless that case is on another list.</summary>
    public SearchResource? AnaesthetistAhead(Job job, int start)
    {
        if (Ahead(job) is { } ahead)
        {
            return IsOnOneList(ahead, start) ? ahead.Needs?.AnaesthetistIn(this[ahead].Choice) : null;
        }

        var present = this[job].Place.Theatre.Present;
        return start - present?.Until.Minutes < ListOrder.BreakMinutes ? present?.Anaesthetist : null;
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
            ref var slot = ref _slots[old.Job];
            if (_jobs[old.Job].Needs is { } needs && !slot.HoldsTheSameAs(old.Slot))
            {
                LetGo(_jobs[old.Job]);
                _places.Take(needs, old.Slot.IsHolding ? old.Slot.Choice : 0, old.Slot.Place.Start, 1);
            }

            slot = old.Slot;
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
    private static int RolesOf(Job job) => Companions + job.Companions.Length;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Diary DiaryOf(Job job, in Position place, int role) =>
        role switch
        {
            Theatre => place.Theatre,
            Surgeon => place.Surgeon,
            _ => job.Companions[role - Companions],
        };

    // The least time from one job's start to that of the next in a diary.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Spacing(Job ahead, Job behind, int role)
    {
        var diary = DiaryOf(behind, this[behind].Place, role);
        var usual = diary.SkipsTurnover ? ahead.Duration : ahead.Length - ahead.Setup + behind.Setup;
        return Math.Max(1, behind.Turnover is null || diary == behind.Patient ? usual : BookedSpacing(ahead, behind, usual));
    }

    private int BookedSpacing(Job ahead, Job behind, int usual)
    {
        var gap = behind.Turnover!.Gap(ahead.Case.Id, behind.Case.Id, this[ahead].Place.Theatre == this[behind].Place.Theatre);
        return Math.Min(usual, ahead.Duration + gap ?? usual);
    }

    private bool IsOnOneList(Job ahead, int start) => start - this[ahead].Place.Start - ahead.Duration < ListOrder.BreakMinutes;

    private Job? JobAt(int index) => index == None ? null : _jobs[index];

    private void Link(Job job)
    {
        ref var slot = ref _slots[job.Index];
        for (var role = 0; role < RolesOf(job); role++)
        {
            _chains.Insert(job.Index, role, DiaryOf(job, slot.Place, role), _slots);
        }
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
        entry.Job = job;
        _isStale[job] = true;
        _stale[_staleCount++] = job;
        entry.Slot = _slots[job];
    }
}
