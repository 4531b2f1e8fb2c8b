using Google.OrTools.LinearSolver;
using Scsp.Core.Model;
using Scsp.Core.Time;
using Scsp.Exact.Formulation;

namespace Scsp.Exact.Mip;

/// <summary>Section 3's mixed integer program. Each big M is worked out from the starts that its cases can have.</summary>
internal sealed class PaperMip(DayProblem problem)
{
    public SolverResult Solve(Plan? start, TimeSpan limit)
    {
        using var solver = Solver.CreateSolver("SCIP");
        var cases = problem.Cases.Select(options => new MipCase(solver, options)).ToList();
        var order = new MipOrder(solver);
        new MipResources(solver, order).Limit(cases);
        for (var one = 0; one < cases.Count; one++)
        {
            KeepOutOfBarred(solver, order, cases[one]);
            for (var other = 0; other < one; other++)
            {
                KeepApart(solver, order, cases[one], cases[other]);
            }
        }

        solver.Maximize(cases.Select(@case => Score(solver, @case)).ToArray().Sum());
        if (start is not null && cases.Count > 0)
        {
            var hints = cases.SelectMany(@case => @case.ValuesFor(start.Of(@case.Options.Case.Id), problem)).ToList();
            solver.SetHint(new MPVariableVector(hints.Select(hint => hint.Variable)), [.. hints.Select(hint => hint.Value)]);
        }

        using var parameters = new MPSolverParameters();
        parameters.SetDoubleParam(MPSolverParameters.DoubleParam.RELATIVE_MIP_GAP, 0);
        solver.SetSolverSpecificParametersAsString("misc/catchctrlc = FALSE");
        solver.SetTimeLimit(Math.Max(1, (long)limit.TotalMilliseconds));
        var status = solver.Solve(parameters);
        return status is Solver.ResultStatus.OPTIMAL or Solver.ResultStatus.FEASIBLE
            ? new SolverResult(
                new Plan([.. cases.Select(@case => @case.Booking(problem)).OfType<Booking>()]),
                solver.Objective().BestBound()
            )
            : new SolverResult(null, double.PositiveInfinity, status == Solver.ResultStatus.INFEASIBLE);
    }

    // With that theatre and that surgeon, the case starts before the barred run or after it.
    private static void KeepOutOfBarred(Solver solver, MipOrder order, MipCase p)
    {
        foreach (var (theatre, surgeon, (first, last)) in p.Options.Barred)
        {
            var before = order.Before(p.Start, solver.MakeNumVar(first, first, ""), 1);
            var after = order.Before(solver.MakeNumVar(last, last, ""), p.Start, 1);
            solver.Add(before + after >= p.Theatres.Takes(theatre) + p.Surgeons.Takes(surgeon) - 1);
        }
    }

    // (21)-(24), (26), (27), as they are meant: of two cases that share anything, one is done before the other sets up.
    private void KeepApart(Solver solver, MipOrder order, MipCase p, MipCase q)
    {
        var theatres = Shared(p.Theatres, q.Theatres).Select(both => (false, both));
        var people = p.People.Intersect(q.People).Select(id => (problem.Alternates(id), p.Holds(id) + q.Holds(id)));
        IEnumerable<(bool SkipsTurnover, LinearExpr Both)> holders = theatres.Concat(people);
        foreach (var shared in holders.GroupBy(each => each.SkipsTurnover, each => each.Both))
        {
            var ofP = p.Options.Reach(shared.Key);
            var ofQ = q.Options.Reach(shared.Key);
            var pFirst = order.Before(p.Start, q.Start, ofP.After + ofQ.Before);
            var qFirst = order.Before(q.Start, p.Start, ofQ.After + ofP.Before);
            foreach (var both in shared)
            {
                solver.Add(pFirst + qFirst >= both - 1);
            }

            solver.Add(pFirst + qFirst <= 1);
        }

        if (p.Options.Case.Patient == q.Options.Case.Patient)
        {
            var pFirst = order.Before(p.Start, q.Start, p.Options.Case.Duration);
            var qFirst = order.Before(q.Start, p.Start, q.Options.Case.Duration);
            solver.Add(pFirst + qFirst >= p.Included + q.Included - 1);
        }
    }

    private static IEnumerable<LinearExpr> Shared<TId>(MipChoice<TId> one, MipChoice<TId> other)
        where TId : notnull => one.Ids.Intersect(other.Ids).Select(id => one.Takes(id) + other.Takes(id));

    // (10)-(13): a value as the difference of two parts, of which at most one is above zero.
    private static (Variable Plus, Variable Minus) Split(Solver solver, LinearExpr value, int least, int most)
    {
        var plus = solver.MakeNumVar(0, Math.Max(0, most), "");
        var minus = solver.MakeNumVar(0, Math.Max(0, -least), "");
        var isPositive = solver.MakeBoolVar("");
        solver.Add(value == plus - minus);
        solver.Add(plus <= plus.Ub() * isPositive);
        solver.Add(minus <= minus.Ub() * (1 - isPositive));
        return (plus, minus);
    }

    private LinearExpr Score(Solver solver, MipCase p) =>
        problem.Objective switch
        {
            Objective.Utilisation => Omega(solver, p),
            Objective.Overtime => Omega(solver, p) - (p.Options.Held * p.Included),
            Objective.Wait => p.Options.Case.Kind == CaseKind.NonElective
                ? problem.MinuteOf(p.Options.Case.Listed) - p.Start
                : 0 * p.Start,
            _ => 1 * p.Included,
        };

    // The minutes that a case holds inside its theatre's opening hours.
    private LinearExpr Omega(Solver solver, MipCase p)
    {
        var minutes = 0 * p.Start;
        foreach (var open in problem.HoursFor(p.Options))
        {
            var isEverywhere = open.Count() == p.Options.Theatres.Count;
            minutes += Omega(solver, p, open.Key, isEverywhere ? 1 * p.Included : open.Select(p.Theatres.Takes).ToArray().Sum());
        }

        return minutes;
    }

    // (2)-(9), with time counted from the opening of one stretch of hours.
    private Variable Omega(Solver solver, MipCase p, Window open, LinearExpr applies)
    {
        var options = p.Options;
        var lambda = open.Minutes;
        var opens = problem.MinuteOf(open.Start);
        var start = p.Start - opens;
        var earliest = options.Earliest - opens;
        var latest = options.Latest - opens;
        var earliestSetup = earliest - options.Case.Setup;
        var latestEnd = latest + options.Tail;
        var first = Split(solver, start + options.Tail, earliest + options.Tail, latestEnd); // (6)
        var second = Split(solver, start - options.Case.Setup - lambda, earliestSetup - lambda, latest - lambda); // (7)
        var third = Split(solver, first.Plus - lambda, -lambda, latestEnd - lambda); // (8)
        var fourth = Split(solver, lambda - second.Minus, earliestSetup, lambda); // (9)

        var omega = solver.MakeNumVar(0, lambda, "");
        solver.Add(omega <= Math.Min(lambda, options.Held) * applies); // (3), tightened by the case's own length
        solver.Add(omega <= lambda - third.Minus - fourth.Plus); // (4)
        solver.Add(omega >= (lambda * applies) - third.Minus - fourth.Plus); // (5)
        return omega;
    }
}
