using System.Runtime.CompilerServices;
using Scsp.Core.Optimisation.Costs;

namespace Scsp.Core.Optimisation.Searching;

/// <summary>
/// Many short annealings, each of one list or one non-elective and whatever that comes to disturb, and each ending on the best
/// that it saw. So the cost never rises, and the work grows with the size of the news and not with that of the hospital.
/// </summary>
/// <param name="effort">How many moves are tried for each case in scope.</param>
internal sealed class Search(Timetable table, Scope scope, int effort, long seed)
{
    private const int MovesPerRound = 60;

    /// <summary>A case with no time yet has no good place to start from, and needs so many times the work.</summary>
    private const int Fresh = 3;

    /// <summary>
    /// So many tries for resources count as one more move, so that limits do not make an update take much longer.
    /// </summary>
    private const int TriesPerMove = 4;

    private readonly SeededRandom _random = new(seed);
    private readonly Moves _moves = new(table, new SeededRandom(SeededRandom.Derive(seed, 1)));
    private readonly List<Job> _active = [];

    /// <returns>False if it was cut short.</returns>
    public bool Run(Func<bool> isOutOfTime)
    {
        var jobs = table.Problem.Jobs;
        var addOns = scope.Theatres.ToDictionary(
            theatre => theatre,
            theatre => Array.FindAll(jobs, job => job.IsOptional && Array.IndexOf(job.Theatres, theatre) >= 0)
        );
        var rounds = (effort + MovesPerRound - 1) / MovesPerRound;
        for (var round = 0; round < rounds; round++)
        {
            // The last round only descends, which undoes any change that does not pay for itself.
            var heat = round == rounds - 1 ? 0 : 1;
            if (heat == 0)
            {
                TrySoonerPlaces();
            }

            foreach (var job in scope.Jobs)
            {
                _active.Add(job);
                Anneal(heat, null, []);
            }

            foreach (var theatre in scope.Theatres)
            {
                _active.AddRange(table.ListOf(theatre).Where(job => table[job].Place.Start < scope.Until));
                Anneal(heat, theatre, addOns[theatre]);
                if (isOutOfTime())
                {
                    return false;
                }
            }

            if (isOutOfTime())
            {
                return false;
            }
        }

        return true;
    }

    // For those with most to gain: the non-electives, and the cases that a list leaves until after closing.
    private void TrySoonerPlaces()
    {
        var places = new SoonerPlaces(table);
        var overrunning = scope.Theatres.SelectMany(table.ListOf).Where(EndsAfterClosing);
        foreach (var job in scope.Jobs.Concat(overrunning).Distinct().ToList())
        {
            places.TakeBest(job);
        }
    }

    private bool EndsAfterClosing(Job job)
    {
        var (theatre, _, start) = table[job].Place;
        var hours = theatre.Hours ?? table.Problem.Hours;
        return start < scope.Until && hours.Usage(job, start, default).Outside > 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Anneal(int heat, Diary? theatre, Job[] addOns)
    {
        _active.RemoveAll(job => job.IsHeld);
        var steps = MovesPerRound * (_active.Sum(job => job.Published is null ? Fresh : 1) + (addOns.Length > 0 ? Fresh : 0));
        var hottest = heat * Sum.Scale * (1 << _random.Next(6));
        var best = table.Mark;
        var tried = table.Tries;
        for (var (moves, step) = (0, 0L); step < steps; step = ++moves + ((table.Tries - tried) / TriesPerMove))
        {
            var mark = table.Mark;
            if (addOns.Length > 0 && _random.Next(_active.Count + 3) < 3)
            {
                _moves.AddOn(theatre!, addOns);
            }
            else
            {
                _moves.Change(_active[_random.Next(_active.Count)]);
            }

            var cooled = Math.Max(0, 1 - (1.25 * step / steps));
            if (!table.Settle(mark.Slots) || table.Cost - mark.Cost > hottest * cooled * cooled * 2 * _random.NextDouble())
            {
                table.UndoTo(mark);
                continue;
            }

            table.CollectMoved(mark.Slots, _active);
            if (table.Cost < best.Cost)
            {
                table.Commit();
                best = table.Mark;
            }
        }

        table.UndoTo(best);
        _active.Clear();
    }
}
