using Scsp.Core;

namespace Scsp.Admissions.Searching;

/// <param name="Posts">By case of the model, including those that were settled before the search.</param>
internal sealed record SearchedPlan(int[] Posts, double Cost);

/// <summary>Simulated annealing: it takes every change for the better, and ever fewer of those for the worse.</summary>
internal sealed class Annealing(PlanningModel model, int[] settled, Choices[] choices, SeededRandom random)
{
    /// <summary>The temperature and the penalties change between stages.</summary>
    private const int Stages = 2000;

    /// <summary>The first and last temperatures, as shares of what a typical patient's date is worth.</summary>
    private const double Hottest = 0.1;
    private const double Coldest = 0.005;

    /// <summary>Early plans are seldom the best, so they are looked at only from here on.</summary>
    private const double LateStages = 0.8;

    /// <summary>About how many late plans are completed and compared.</summary>
    private const int Comparisons = 40;

    /// <summary>One move in so many is priced in full however bad it looks, as it may relieve a ward or another limit.</summary>
    private const int FullLookEvery = 8;

    /// <summary>Evenly spaced quantiles of the exponential distribution, which spare each move a logarithm.</summary>
    private static readonly float[] Exponentials =
    [
        .. Enumerable.Range(0, 2048).Select(step => -MathF.Log((step + 0.5f) / 2048)),
    ];

    private readonly Completion _completion = new(model, settled, choices);

    public SearchedPlan Run(long moves, Pace pace)
    {
        var best = _completion.Of([]);
        var plan = _completion.Of(best.Posts);
        var worth = Math.Max(1e-6, choices.Average(each => each.Case.Worth));
        var penalties = new Penalties(model, choices, plan.Usage, worth);
        var neighbourhood = new Neighbourhood(model, choices, plan, random);
        var nextComparison = LateStages;
        for (var stage = 0; stage < Stages; stage = pace.Next(stage + 1, Stages))
        {
            var progress = stage / (double)Stages;
            var temperature = worth * Hottest * Math.Pow(Coldest / Hottest, progress);
            Wander(plan, neighbourhood, temperature, 1 + (moves / Stages));
            var isTooFull = penalties.Adjust(progress);
            if (progress >= nextComparison && !isTooFull)
            {
                best = Better(best, plan);
                nextComparison = progress + ((1 - LateStages) / Comparisons);
            }
        }

        best = Better(best, plan);
        int[] posts = [.. settled];
        for (var patient = 0; patient < choices.Length; patient++)
        {
            posts[choices[patient].Case.Index] = best.Posts[patient];
        }

        return new SearchedPlan(posts, best.Cost);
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
