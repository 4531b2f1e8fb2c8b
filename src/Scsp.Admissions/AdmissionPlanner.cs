using Scsp.Admissions.Checking;
using Scsp.Admissions.Explaining;
using Scsp.Admissions.Model;
using Scsp.Admissions.Searching;
using Scsp.Core;

namespace Scsp.Admissions;

/// <summary>Proposes which waiting patient goes in which session: the case assignment of the paper's section 7.</summary>
internal static class AdmissionPlanner
{
    /// <exception cref="ScspException">The problem contradicts itself, or is too large.</exception>
    public static AdmissionPlan Plan(AdmissionProblem problem, SearchBudget budget, CancellationToken cancellation = default)
    {
        ProblemValidation.Check(problem);
        var pace = new Pace(budget.TimeLimit, cancellation);
        var model = new PlanningModel(problem);

        // Promises are kept first, and then the postponed are placed as though nobody else were waiting.
        var posts = model.Cases.Select(@case => @case.PromisedPost).ToArray();
        var unplaced = model.Cases.Where(@case => @case.PromisedPost == Post.None).ToLookup(@case => @case.ComesFirst);
        posts = Search(model, posts, [.. unplaced[true]], budget, pace);
        posts = Search(model, posts, [.. unplaced[false]], budget, pace);

        var plan = PlanWriter.Write(model, posts) with { WasHurried = pace.HasHurried };
        var faults = AdmissionChecker.Check(problem, plan.Patients);
        return faults.Count == 0 ? plan : throw new InvalidOperationException($"The plan breaks a rule: {faults[0]}");
    }

    private static int[] Search(PlanningModel model, int[] settled, PlannedCase[] cases, SearchBudget budget, Pace pace)
    {
        var usage = new PlanUsage(model, settled);
        // Patients who compete for the same sessions are kept together, and so are their figures in the processor's cache.
        var choices = cases
            .Where(@case => @case.Posts.Length > 0)
            .OrderBy(@case => model.Rows.RowOf(@case.Patient.Surgeons[0]))
            .Select(@case => new Choices(@case, model, usage))
            .Where(each => each.Posts.Length > 0)
            .ToArray();
        if (choices.Length == 0)
        {
            return settled;
        }

        var results = new SearchedPlan[budget.Searches];
        Parallel.For(0, budget.Searches, new ParallelOptions { CancellationToken = pace.Cancellation }, search =>
        {
            var random = new SeededRandom(SeededRandom.Derive(budget.Seed, search));
            results[search] = new Annealing(model, settled, choices, random).Run(budget.MovesPerPatient, pace);
        });
        return results.MinBy(result => result.Cost)!.Posts;
    }
}
