using Scsp.Core.Optimisation.Costs;
using Scsp.Core.Optimisation.Resources;
using static Scsp.Core.Optimisation.Searching.Timetable;

namespace Scsp.Core.Optimisation.Searching;

/// <summary>The ways in which the search changes a timetable, each made at random. None allocates.</summary>
internal sealed partial class Moves(Timetable table, SeededRandom random)
{
    private const int Soonest = int.MinValue;

    /// <summary>A move that takes in the rest of a list stops at a case that is this far on: it belongs to another day.</summary>
    private const int ListMinutes = 16 * 60;

    private readonly Job[] _list = new Job[32];

    /// <summary>Changes something about a job that is not held.</summary>
    public void Change(Job job)
    {
        if (!table[job].IsBooked)
        {
            Relocate(job, Any(job.Theatres), Any(job.Surgeons));
            return;
        }

        if (job.Needs is { } needs && random.Next(6) == 0)
        {
            Restaff(job, needs);
            return;
        }

        var (theatre, surgeon, _) = table[job].Place;
        switch (random.Next(job.IsUrgent ? 16 : 18))
        {
            case 0 or 1:
                Relocate(job, theatre, surgeon);
                break;
            case 2 or 3 or 4:
                Relocate(job, Any(job.Theatres), surgeon);
                break;
            case 5:
                Relocate(job, theatre, Any(job.Surgeons));
                break;
            case 6:
                Relocate(job, Any(job.Theatres), Any(job.Surgeons));
                break;
            case 7 or 8:
                table.Retime(job, AnyStart(job), 0);
                break;
            case 9:
                RetimeList(job);
                break;
            case 10:
                Swap(job, AnyIn(theatre));
                break;
            case 11:
                Swap(job, random.Next(2) == 0 ? AnyIn(Any(job.Theatres)) : AnyIn(surgeon));
                break;
            case 12:
                MoveList(job, Any(job.Theatres), random.Next(4) == 0 ? Any(job.Surgeons) : surgeon);
                break;
            case 13:
                Restore(job);
                break;
            case 14 when job.IsUrgent:
                MakeRoomFor(job);
                break;
            case 15 when job.IsUrgent:
                TakeSurgeonFor(job);
                break;
            case 14 or 15:
                Offload(job);
                break;
            default:
                Space(job);
                break;
        }
    }

    /// <summary>Books one of some add-ons in a theatre, perhaps in place of another.</summary>
    public void AddOn(Diary theatre, Job[] candidates)
    {
        var job = candidates[random.Next(candidates.Length)];
        var surgeon = Any(job.Surgeons);
        if (AnyIn(theatre) is { IsOptional: true } other && other != job && surgeon is not null && random.Next(2) == 0)
        {
            table.Put(job, theatre, surgeon, RankAhead(job, table[other].Place.Start), Soonest);
            table.Drop(other);
        }
        else if (surgeon is not null && random.Next(2) == 0)
        {
            table.Put(job, theatre, surgeon, RankAhead(job, job.Latest), Soonest);
        }
        else
        {
            Relocate(job, theatre, surgeon);
        }
    }

    private static bool Takes(Job job, Diary theatre) => Array.IndexOf(job.Theatres, theatre) >= 0;

    private static bool MayOperate(Job job, Diary surgeon) => Array.IndexOf(job.Surgeons, surgeon) >= 0;

    private void Relocate(Job job, Diary? theatre, Diary? surgeon)
    {
        if (theatre is null || surgeon is null)
        {
            return;
        }

        var notBefore = AnyStart(job);
        var choice = random.Next(6);
        var neighbour = choice switch
        {
            0 or 1 => AnyIn(theatre),
            2 => AnyIn(surgeon),
            _ => null,
        };
        var keepsTime = choice == 3 && table[job].IsBooked;
        var ownTime = keepsTime ? table[job].Place.Start : Math.Max(notBefore, job.Earliest);
        var time = neighbour is null ? ownTime : table[neighbour].Place.Start + random.Next(2);
        table.Put(job, theatre, surgeon, RankAhead(job, time), notBefore);
        if (job.Needs is { } needs)
        {
            var staff = random.Next(2) == 0 ? table[job].Choice : needs.With(table[job].Choice, null);
            table.Restaff(job, staff, insists: random.Next(job.IsUrgent ? 3 : 12) == 0);
        }

        // Those who follow may close the gap.
        if (random.Next(4) == 0 && table.Behind(job) is { IsHeld: false } next)
        {
            RetimeList(next);
        }
    }

    // Another resource for one case, or one anaesthetist for the rest of a list.
    private void Restaff(Job job, JobNeeds needs)
    {
        var need = random.Next(needs.All.Length);
        var choice = random.Next(3) switch
        {
            0 => needs.With(table[job].Choice, table.AnaesthetistAhead(job, table[job].Place.Start)),
            1 when job.Published is not null => needs.Published,
            _ when needs.All[need].Options.Length > 1 => needs.With(
                table[job].Choice,
                need,
                random.Next(needs.All[need].Options.Length)
            ),
            _ => table[job].Choice,
        };
        table.Restaff(job, choice, insists: random.Next(8) == 0);
        foreach (var next in random.Next(2) == 0 ? ListFrom(job)[1..] : [])
        {
            if (next.Needs is not null)
            {
                table.Restaff(next, next.Needs.With(table[next].Choice, needs.AnaesthetistIn(choice)));
            }
        }
    }

    private int AnyStart(Job job)
    {
        var start = table[job].IsBooked && table[job].Place.Start != Soonest ? table[job].Place.Start : job.Earliest;
        var hours = table[job].Place.Theatre?.Hours ?? table.Problem.Hours;
        return (random.Next(8), job.IsUrgent) switch
        {
            (0, _) => start + random.Next(41) - 20,
            (1, _) => job.Promise?.Start ?? Soonest,
            (2 or 3, true) => hours.OpeningFor(job.Earliest + (random.Next(2) * job.Length)) + job.Setup,
            (4, true) => job.Due - (random.Next(2) == 0 ? Pricing.MarginMinutes : random.Next(Pricing.MarginMinutes)),
            (2 or 3, false) => job.Told ?? Soonest,
            (4, false) => job.Told - Pricing.RetimingMinutes + 1 ?? Soonest,
            (5, false) => job.Promise?.First ?? Soonest,
            _ => Soonest,
        };
    }

    private void RetimeList(Job first)
    {
        var choice = random.Next(5);
        var by = random.Next(4) == 0 ? random.Next(60) : random.Next(41) - 20;
        foreach (var job in ListFrom(first))
        {
            var notBefore = choice switch
            {
                0 => job.Promise?.Start,
                1 => job.Told ?? job.Published?.Start,
                2 => job.Told - Pricing.RetimingMinutes + 1,
                3 when job.Published is not null => Math.Max(job.Earliest, table[job].Place.Start) + by,
                _ => null,
            };
            table.Retime(job, notBefore ?? Soonest, choice == 4 ? 0 : table[job].Slack);
        }
    }

    // Idle time ahead of a case shields it from the overruns of those before. It pays only where a time is being given afresh.
    private void Space(Job job)
    {
        if (job.IsOptional && random.Next(2) == 0)
        {
            table.Drop(job);
        }
        else if (job.Told is null || !job.KeepsPromiseAt(table[job].Place))
        {
            var slack = random.Next(2) == 0 ? random.Next(30) : table[job].Slack + random.Next(13) - 6;
            table.Retime(job, Soonest, Math.Max(0, slack));
        }
        else
        {
            RetimeList(job);
        }
    }

    private void Swap(Job job, Job? other)
    {
        if (other is null || other == job || other.IsHeld)
        {
            return;
        }

        var here = table[job].Place;
        var there = table[other].Place;
        if (Takes(job, there.Theatre) && Takes(other, here.Theatre))
        {
            var swapsSurgeons = random.Next(2) == 0 && MayOperate(job, there.Surgeon) && MayOperate(other, here.Surgeon);
            var hurries = random.Next(2) == 0;
            var (ownStart, otherStart) = hurries ? (Soonest, Soonest) : (table[other].NotBefore, table[job].NotBefore);
            var (ownSurgeon, otherSurgeon) = swapsSurgeons ? (there.Surgeon, here.Surgeon) : (here.Surgeon, there.Surgeon);
            table.Put(job, there.Theatre, ownSurgeon, RankAhead(job, there.Start), ownStart);
            table.Put(other, here.Theatre, otherSurgeon, RankAhead(other, here.Start), otherStart);
        }
    }

    // A surgeon's cases from one on go to another theatre, or another surgeon, together.
    private void MoveList(Job first, Diary? theatre, Diary? surgeon)
    {
        if (theatre is null || surgeon is null)
        {
            return;
        }

        var leaving = table[first].Place.Surgeon;
        var hurries = random.Next(2) == 0;
        foreach (var job in ListFrom(first))
        {
            var place = table[job].Place;
            if (place.Surgeon == leaving && Takes(job, theatre) && MayOperate(job, surgeon))
            {
                var notBefore = hurries ? Soonest : job.Published?.Start ?? table[job].NotBefore;
                table.Put(job, theatre, surgeon, RankAhead(job, place.Start), notBefore);
            }
        }
    }

    // Back to what people expect: one case, or all from it on.
    private void Restore(Job first)
    {
        var list = ListFrom(first);
        foreach (var job in random.Next(2) == 0 ? list : list[..1])
        {
            var theatre = job.UsualTheatre ?? table[job].Place.Theatre;
            var surgeon = job.UsualSurgeon ?? table[job].Place.Surgeon;
            if (Takes(job, theatre) && MayOperate(job, surgeon))
            {
                var start = job.Published?.Start;
                table.Put(job, theatre, surgeon, RankAhead(job, start ?? table[job].Place.Start), start ?? table[job].NotBefore);
                table.Retime(job, table[job].NotBefore, 0);
                if (start is not null && job.Needs is { } needs)
                {
                    table.Restaff(job, needs.Published);
                }
            }
        }
    }

    private ReadOnlySpan<Job> ListFrom(Job first)
    {
        var count = 0;
        var until = Math.Max(first.Earliest, table[first].Place.Start) + ListMinutes;
        for (var job = first; job is not null && count < _list.Length && table[job].Place.Start < until; job = table.Behind(job))
        {
            if (!job.IsHeld)
            {
                _list[count++] = job;
            }
        }

        return _list.AsSpan(0, count);
    }

    private Diary? Any(Diary[] diaries) => diaries.Length == 0 ? null : diaries[random.Next(diaries.Length)];

    private Job? AnyIn(Diary? diary)
    {
        var first = diary is null ? null : table.First(diary);
        var count = 0;
        for (var job = first; job is not null && count < _list.Length; job = table.BehindIn(diary!, job))
        {
            _list[count++] = job;
        }

        return count == 0 ? null : _list[random.Next(count)];
    }
}
