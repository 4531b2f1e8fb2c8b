using static Scsp.Core.Optimisation.Searching.Timetable;

namespace Scsp.Core.Optimisation.Searching;

/// <summary>
/// Tries every sooner turn for a case, in each theatre and with each surgeon. The one that pays is often one in hundreds, which
/// random moves would find on most days and miss on the rest.
/// </summary>
internal sealed class SoonerPlaces(Timetable table)
{
    private readonly List<(int Time, Job? Next)> _turns = [];

    /// <summary>Moves a case to the best of them, if any lowers the cost.</summary>
    public void TakeBest(Job job)
    {
        if (job.IsHeld || !table[job].IsBooked || table[job].Place.Start <= job.Earliest)
        {
            return;
        }

        var now = table.Mark;
        var (best, lowest) = (default(Attempt?), now.Cost);
        foreach (var attempt in AttemptsFor(job))
        {
            if (Make(job, attempt) && table.Cost < lowest)
            {
                (best, lowest) = (attempt, table.Cost);
            }

            table.UndoTo(now);
        }

        if (best is { } chosen && Make(job, chosen))
        {
            table.Commit();
        }
        else
        {
            table.UndoTo(now);
        }
    }

    private IEnumerable<Attempt> AttemptsFor(Job job)
    {
        var start = table[job].Place.Start;
        var onDuty = Array.FindAll(job.Surgeons, surgeon => surgeon.FirstOnDuty(job, job.Earliest) < start);
        foreach (var theatre in job.Theatres)
        {
            ListTurns(job, theatre, start);
            foreach (var (time, next) in _turns)
            {
                var refuge = job.IsUrgent && next is { IsUrgent: false, IsHeld: false } ? RefugeFor(next) : null;
                foreach (var surgeon in onDuty)
                {
                    yield return new(theatre, surgeon, time, null);
                    if (refuge is not null)
                    {
                        yield return new(theatre, surgeon, time, (next!, refuge));
                    }
                }
            }
        }
    }

    // First in the theatre, and then after each case that ends before the job now starts.
    private void ListTurns(Job job, Diary theatre, int before)
    {
        _turns.Clear();
        var free = job.Earliest;
        for (var other = table.First(theatre); free < before; other = table.BehindIn(theatre, other))
        {
            if (other != job)
            {
                _turns.Add((other is null ? free : Math.Min(free, table[other].Place.Start), other));
                free = other is null ? free : Math.Max(free, table[other].Place.Start + other.Length - other.Setup + job.Setup);
            }

            if (other is null)
            {
                return;
            }
        }
    }

    private Diary? RefugeFor(Job elective)
    {
        var place = table[elective].Place;
        return Array.Find(
            elective.Theatres,
            theatre => theatre != place.Theatre && table.SeemsFree(theatre, elective, place.Start)
        );
    }

    private bool Make(Job job, Attempt attempt)
    {
        var mark = table.Mark;
        if (attempt.Displaces is var (elective, refuge))
        {
            var place = table[elective].Place;
            table.Put(elective, refuge, place.Surgeon, RankAhead(elective, place.Start), place.Start);
        }

        table.Put(job, attempt.Theatre, attempt.Surgeon, RankAhead(job, attempt.Time), int.MinValue);
        return table.Settle(mark.Slots);
    }

    /// <param name="Displaces">The elective whose turn it was, and the theatre in which it keeps its time instead.</param>
    private readonly record struct Attempt(Diary Theatre, Diary Surgeon, int Time, (Job, Diary)? Displaces);
}
