using Scsp.Core;
using Scsp.Core.Decisions;
using Scsp.Core.Model;
using Scsp.Core.Rules;
using Scsp.Exact.CpSat;
using Scsp.Exact.Formulation;
using Scsp.Exact.Mip;

namespace Scsp.Exact;

/// <summary>
/// Section 3, solved for the day of a snapshot. It draws the lists up afresh: what has been published binds it in no way, and
/// every case has its usual turnover.
/// </summary>
internal static class ExactSolver
{
    /// <summary>The MIP has a variable for each pair of cases, so it is refused sooner.</summary>
    public static int MaxCases(ExactModel model) => model == ExactModel.Mip ? 300 : 2_000;

    /// <exception cref="ScspException">The day is too large, or no plan that treats every case was found.</exception>
    public static ExactResult Solve(Snapshot snapshot, ExactOptions options)
    {
        snapshot = snapshot with
        {
            Cases = [.. snapshot.Cases.Select(@case => @case with { ReturnTo = null })],
            Published = Plan.Empty,
            BookedGaps = [],
        };
        var problem = new DayProblem(snapshot, options);
        if (problem.Cases.Count > MaxCases(options.Model))
        {
            throw new ScspException(
                $"The day has {problem.Cases.Count:N0} cases and add-on candidates, and this model's limit is "
                    + $"{MaxCases(options.Model):N0}. Use fewer candidates, or a smaller scenario."
            );
        }

        var start = Heuristic(snapshot, problem);
        var search =
            options.Model == ExactModel.Mip
                ? new PaperMip(problem).Solve(start, options.TimeLimit)
                : new IntervalModel(problem).Solve(start, options.TimeLimit);
        var best = new[] { search.Plan, start }.OfType<Plan>().MaxBy(problem.Score)
            ?? throw new ScspException(
                search.IsInfeasible
                    ? "No plan can treat every case of the day: there are too few theatres, surgeons or other resources for them."
                    : "No plan that treats every case of the day was found in time. Raise the time limit."
            );

        var plan = ListOrdering.Apply(snapshot, problem, LeftShift.Apply(problem, best));
        if (RuleChecker.CheckBookings(snapshot, plan) is [var broken, ..])
        {
            throw new InvalidOperationException($"The exact model broke rule {broken.Rule}: {broken.Reason}.");
        }

        // Scores are whole numbers, so a fractional bound can be rounded down.
        var score = problem.Score(plan);
        var bound = Math.Min(Math.Floor(search.Bound + 1e-4), problem.ScoreIfNothingClashed());
        return new ExactResult(plan, problem.ValueOf(score), problem.ValueOf(bound));
    }

    // The paper's heuristics give the search somewhere to start, and an answer should time run out.
    private static Plan? Heuristic(Snapshot snapshot, DayProblem problem)
    {
        var plan = new Engine(new EngineSettings { Policy = "UP1" })
            .Decide(snapshot with { AddOnHours = [] }, EngineMemory.None)
            .Plan;
        return problem.Cases.All(options => options.IsOptional || plan.Of(options.Case.Id) is not null) ? plan : null;
    }
}
