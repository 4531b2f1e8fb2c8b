using Google.OrTools.LinearSolver;
using Scsp.Core.Model;
using Scsp.Exact.Formulation;

namespace Scsp.Exact.Mip;

/// <summary>Section 3's mixed integer program. Each big M is worked out from the starts that its cases can have.</summary>
internal sealed class PaperMip(Problem problem)
{
    public Search Solve(Plan? start, TimeSpan limit)
    {
        using var solver = Solver.CreateSolver("SCIP");
        var cases = problem.Jobs.Select(job => new MipCase(solver, job)).ToList();
        var order = new MipOrder(solver);
        new MipStocks(solver, order).Limit(cases);
        for (var one = 0; one < cases.Count; one++)
        {
            for (var other = 0; other < one; other++)
            {
                KeepApart(solver, order, cases[one], cases[other]);
            }
        }

        solver.Maximize(cases.Select(@case => Score(solver, @case)).ToArray().Sum());
        if (start is not null && cases.Count > 0)
        {
            var hints = cases.SelectMany(@case => @case.ValuesFor(start.Of(@case.Job.Case.Id), problem)).ToList();
            solver.SetHint(new MPVariableVector(hints.Select(hint => hint.Variable)), [.. hints.Select(hint => hint.Value)]);
        }

        using var parameters = new MPSolverParameters();
        parameters.SetDoubleParam(MPSolverParameters.DoubleParam.RELATIVE_MIP_GAP, 0);
        solver.SetSolverSpecificParametersAsString("misc/catchctrlc = FALSE");
        solver.SetTimeLimit(Math.Max(1, (long)limit.TotalMilliseconds));
        var status = solver.Solve(parameters);
        return status is Solver.ResultStatus.OPTIMAL or Solver.ResultStatus.FEASIBLE
            ? new Search(
                new Plan([.. cases.Select(@case => @case.Booking(problem)).OfType<Booking>()]),
                solver.Objective().BestBound()
            )
            : new Search(null, double.PositiveInfinity, status == Solver.ResultStatus.INFEASIBLE);
    }

    // (21)-(24), (26), (27), as they are meant: of two cases that share anything, one is done before the other sets up.
    private static void KeepApart(Solver solver, MipOrder order, MipCase p, MipCase q)
    {
        List<LinearExpr> shared = [.. Shared(p.Theatres, q.Theatres), .. Shared(p.Surgeons, q.Surgeons)];
        if (shared.Count > 0)
        {
            var ordered =
                order.Before(p.Start, q.Start, p.Job.Tail + q.Job.Case.Setup)
                + order.Before(q.Start, p.Start, q.Job.Tail + p.Job.Case.Setup);
            shared.ForEach(both => solver.Add(ordered >= both - 1));
            solver.Add(ordered <= 1);
        }

        if (p.Job.Case.Patient == q.Job.Case.Patient)
        {
            var apart = order.Before(p.Start, q.Start, p.Job.Case.Duration) + order.Before(q.Start, p.Start, q.Job.Case.Duration);
            solver.Add(apart >= p.Included + q.Included - 1);
        }
    }

    private static IEnumerable<LinearExpr> Shared<TId>(MipChoice<TId> one, MipChoice<TId> other)
        where TId : notnull => one.Ids.Intersect(other.Ids).Select(id => one.Takes(id) + other.Takes(id));

    // (10)-(13): a value as the difference of two parts, of which at most one is above zero.
    private static (Variable Plus, Variable Minus) Split(Solver solver, LinearExpr value, int least, int most)
    {
        var (plus, minus, isPositive) = (
            solver.MakeNumVar(0, Math.Max(0, most), ""),
            solver.MakeNumVar(0, Math.Max(0, -least), ""),
            solver.MakeBoolVar("")
        );
        solver.Add(value == plus - minus);
        solver.Add(plus <= plus.Ub() * isPositive);
        solver.Add(minus <= minus.Ub() * (1 - isPositive));
        return (plus, minus);
    }

    private LinearExpr Score(Solver solver, MipCase p) =>
        problem.Objective switch
        {
            Objective.Utilisation => 1 * Omega(solver, p),
            Objective.Overtime => Omega(solver, p) - (p.Job.Held * p.Included),
            Objective.Wait => p.Job.Case.Kind == CaseKind.NonElective
                ? problem.MinuteOf(p.Job.Case.Listed) - p.Start
                : 0 * p.Start,
            _ => 1 * p.Included,
        };

    // (2)-(9): the minutes that a case holds inside opening hours.
    private Variable Omega(Solver solver, MipCase p)
    {
        var (job, lambda) = (p.Job, problem.OpenMinutes);
        var (earliestSetup, latestEnd) = (job.Earliest - job.Case.Setup, job.Latest + job.Tail);
        var first = Split(solver, p.Start + job.Tail, job.Earliest + job.Tail, latestEnd); // (6)
        var second = Split(solver, p.Start - job.Case.Setup - lambda, earliestSetup - lambda, job.Latest - lambda); // (7)
        var third = Split(solver, first.Plus - lambda, -lambda, latestEnd - lambda); // (8)
        var fourth = Split(solver, lambda - second.Minus, earliestSetup, lambda); // (9)

        var omega = solver.MakeNumVar(0, lambda, "");
        solver.Add(omega <= Math.Min(lambda, job.Held) * p.Included); // (3), tightened by the case's own length
        solver.Add(omega <= lambda - third.Minus - fourth.Plus); // (4)
        solver.Add(omega >= (lambda * p.Included) - third.Minus - fourth.Plus); // (5)
        return omega;
    }
}
