using static Scsp.Core.Optimisation.Searching.Timetable;

namespace Scsp.Core.Optimisation.Searching;

// Moves of two steps, of which the first costs too much to be taken alone: a case leaves its list, and its time is put to use.
internal sealed partial class Moves
{
    // Those behind close up, or the last of them takes the time.
    private void Offload(Job job)
    {
        var vacated = table[job].Place;
        if (table.Behind(job) is not { IsHeld: false } next || !SendElsewhere(job))
        {
            return;
        }

        var rest = ListFrom(next);
        foreach (var follower in rest)
        {
            table.Retime(follower, Soonest, 0);
        }

        if (rest.Length > 1 && random.Next(3) == 0)
        {
            table.Put(rest[^1], vacated.Theatre, table[rest[^1]].Place.Surgeon, RankAhead(rest[^1], vacated.Start), Soonest);
        }
    }

    // A non-elective takes the time of an elective, which goes to another theatre.
    private void MakeRoomFor(Job urgent)
    {
        if (AnyIn(Any(urgent.Theatres)) is not { IsHeld: false, IsUrgent: false } elective)
        {
            return;
        }

        var vacated = table[elective].Place;
        if (vacated.Start >= table[urgent].Place.Start || !SendElsewhere(elective))
        {
            return;
        }

        var surgeon = AnyFree(urgent.Surgeons, urgent, vacated.Start) ?? table[urgent].Place.Surgeon;
        table.Put(urgent, vacated.Theatre, surgeon, RankAhead(urgent, vacated.Start), Soonest);
    }

    // A non-elective takes the time of an elective that its surgeon leads or assists in, which goes to the end of its list.
    private void TakeSurgeonFor(Job urgent)
    {
        var surgeon = table[urgent].Place.Surgeon;
        if (AnyIn(surgeon) is not { IsHeld: false, IsUrgent: false } elective)
        {
            return;
        }

        var vacated = table[elective].Place;
        var last = table[ListFrom(elective)[^1]].Place;
        if (vacated.Start < table[urgent].Place.Start)
        {
            var theatre = AnyFree(urgent.Theatres, urgent, vacated.Start) ?? table[urgent].Place.Theatre;
            table.Put(elective, vacated.Theatre, vacated.Surgeon, RankAhead(elective, last.Start + 1), Soonest);
            table.Put(urgent, theatre, surgeon, RankAhead(urgent, vacated.Start), Soonest);
        }
    }

    /// <returns>False if no other theatre is free at its time, or at a sooner one that was tried.</returns>
    private bool SendElsewhere(Job job)
    {
        var place = table[job].Place;
        var isSooner = place.Start > job.Earliest && random.Next(2) == 0;
        var start = isSooner ? job.Earliest + random.Next(place.Start - job.Earliest) : place.Start;
        if (AnyFree(job.Theatres, job, start) is not { } theatre || theatre == place.Theatre)
        {
            return false;
        }

        var surgeon = AnyFree(job.Surgeons, job, start) ?? place.Surgeon;
        table.Put(job, theatre, surgeon, RankAhead(job, start), isSooner ? Soonest : start);
        return true;
    }

    private Diary? AnyFree(Diary[] diaries, Job job, int start)
    {
        var first = diaries.Length == 0 ? 0 : random.Next(diaries.Length);
        for (var step = 0; step < diaries.Length; step++)
        {
            var diary = diaries[(first + step) % diaries.Length];
            if (table.SeemsFree(diary, job, start))
            {
                return diary;
            }
        }

        return null;
    }
}
