using Scsp.Core;

namespace Scsp.Admissions.Searching;

/// <param name="Posts">By case of the model, including those that were settled before the search.</param>
internal sealed record SearchedPlan(int[] Posts, double Cost);

/// <summary>Simulated annealing: it takes every change for the better, and ever fewer of those for the worse.</summary>
internal sealed class Annealing(PlanningModel model, int[] settled, Choices[] choices, SeededRandom random)
{
    /// <summary>The temperature and the penalties change between stages.</summary>
    private const int Stages = 2000;

    /// <summary>Beyond so many moves for each patient, a fresh start gains more than a slower cooling does.</summary>
    private const int MostMovesForEach = 30_000;

    /// <summary>The first and last temperatures, as shares of what a typical patient's date is worth.</summary>
    private const double Hottest = 0.1;
    private const double Coldest = 0.005;

    /// <summary>Over this last share of the stages the temperature falls on to nothing.</summary>
    private const double Quench = 0.1;

    /// <summary>
    /// Until the first progress a patient's date counts double, and by the second it counts as the aims say. A plan with one
    /// more patient may be a dozen moves away, which a cold search never finds, while one too many is easily let go.
    /// </summary>
    private const double EagerUntil = 0.3;
    private const double SoberFrom = 0.7;

    /// <summary>Early plans are seldom the best, so they are looked at only from here on.</summary>
    private const double LateStages = 0.8;

    /// <summary>About how many late plans are completed and compared.</summary>
    private const int Comparisons = 40;

    /// <summary>One move in so many is priced in full however bad it looks, as it may relieve a ward or another limit.</summary>
    private const int FullLookEvery = 3;

    /// <summary>Evenly spaced quantiles of the exponential distribution, which spare each move a logarithm.</summary>
    private static readonly float[] Exponentials =
    [
        .. Enumerable.Range(0, 2048).Select(step => -MathF.Log((step + 0.5f) / 2048)),
    ];

    private readonly Completion _completion = new(model, settled, choices);

    /// <summary>What a typical patient's date is worth, as a root mean square: the few pressing ones decide the plan.</summary>
    private readonly double _worth = Math.Max(1e-6, Math.Sqrt(choices.Average(each => each.Case.Worth * each.Case.Worth)));

    public SearchedPlan Run(int movesForEach, Pace pace)
    {
        var rounds = Math.Max(1, movesForEach / MostMovesForEach);
        var moves = (long)movesForEach * choices.Length / rounds;
        var best = _completion.Of([]);
        var greedy = best;
        for (var round = 0; round < rounds; round++)
        {
            var before = round * Stages;
            var found = Cool(greedy, moves, stage => pace.Next(before + stage + 1, rounds * Stages) - before);
            best = found.Cost < best.Cost ? found : best;
        }

        int[] posts = [.. settled];
        for (var patient = 0; patient < choices.Length; patient++)
        {
            posts[choices[patient].Case.Index] = best.Posts[patient];
        }

        return new SearchedPlan(posts, best.Cost);
    }

    private Allocation Cool(Allocation first, long moves, Func<int, int> nextStage)
    {
        var best = first;
        var plan = _completion.Of(best.Posts);
        var penalties = new Penalties(model, choices, plan.Usage, _worth);
        var neighbourhood = new Neighbourhood(model, choices, plan, random);
        var nextComparison = LateStages;
        for (var stage = 0; stage < Stages; stage = nextStage(stage))
        {
            var progress = stage / (double)Stages;
            var temperature = _worth * Hottest * Math.Pow(Coldest / Hottest, progress) * Math.Min(1, (1 - progress) / Quench);
            plan.Eagerness = Math.Clamp((SoberFrom - progress) / (SoberFrom - EagerUntil), 0, 1);
            Wander(plan, neighbourhood, temperature, 1 + (moves / Stages));
            var isTooFull = penalties.Adjust(progress);
            if (progress >= nextComparison && !isTooFull)
            {
                best = Better(best, plan);
                nextComparison = progress + ((1 - LateStages) / Comparisons);
            }
        }

        return Better(best, plan);
    }

    private void Wander(Allocation plan, Neighbourhood neighbourhood, double temperature, long moves)
    {
        var usualDoubt = model.Problem.Aims.SessionUsed + model.Problem.Aims.Transfer;
        for (var move = 0L; move < moves; move++)
        {
            neighbourhood.Propose();
            var tolerance = temperature * Exponentials[random.Next(Exponentials.Length)];
            plan.Try(tolerance, move % FullLookEvery == 0 ? double.PositiveInfinity : usualDoubt);
        }
    }

    private Allocation Better(Allocation best, Allocation draft)
    {
        var completed = _completion.Of(draft.Posts);
        return completed.Cost < best.Cost ? completed : best;
    }
}
