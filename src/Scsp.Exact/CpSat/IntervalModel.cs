using System.Globalization;
using Google.OrTools.Sat;
using Scsp.Core.Model;
using Scsp.Exact.Formulation;

namespace Scsp.Exact.CpSat;

/// <summary>
/// Section 3's problem with an optional interval for each case in each theatre and with each surgeon, and no big M.
/// </summary>
internal sealed class IntervalModel(DayProblem problem)
{
    /// <summary>CP-SAT runs its full range of searches only with this many workers, however few the cores.</summary>
    private const int LeastWorkers = 8;

    private readonly CpModel _model = new();

    public SolverResult Solve(Plan? start, TimeSpan limit)
    {
        var theatres = new Holders<TheatreId>(_model, _ => false);
        var surgeons = new Holders<SurgeonId>(_model, problem.Alternates);
        var resources = new IntervalResources(_model);
        var cases = problem.Cases.Select(options => new IntervalCase(_model, problem, options, start)).ToList();
        var choices = cases.ConvertAll(@case =>
            (
                Case: @case,
                Theatres: theatres.Offer(@case, @case.Options.Theatres, id => id == @case.Hint?.Theatre),
                Surgeons: surgeons.Offer(@case, @case.Options.Surgeons, id => id == @case.Hint?.Surgeon),
                Named: resources.Offer(@case)
            )
        );
        foreach (var (@case, inTheatres, withSurgeons, _) in choices)
        {
            @case.Restrict(_model, inTheatres, withSurgeons);
            foreach (var member in @case.Options.Case.Team)
            {
                surgeons.Require(@case, member);
            }
        }

        resources.Limit();
        theatres.Limit(id => problem.HoursOf(id).Sum(open => open.Minutes));
        surgeons.Limit(_ => problem.OpenMinutes);
        foreach (var patient in cases.GroupBy(@case => @case.Options.Case.Patient).Where(own => own.Count() > 1))
        {
            _model.AddNoOverlap(patient.Select(SurgeryOf));
        }

        _model.Maximize(LinearExpr.Sum(cases.Select(Score)));
        if (start is null)
        {
            _model.ClearHints();
        }

        var workers = Math.Max(LeastWorkers, Environment.ProcessorCount);
        using var solver = new CpSolver();
        solver.StringParameters = string.Create(
            CultureInfo.InvariantCulture,
            $"max_time_in_seconds:{limit.TotalSeconds} num_workers:{workers} catch_sigint_signal:false"
        );
        var status = solver.Solve(_model);
        if (status is not (CpSolverStatus.Optimal or CpSolverStatus.Feasible))
        {
            return status == CpSolverStatus.ModelInvalid
                ? throw new InvalidOperationException($"The interval model is invalid: {_model.Validate()}")
                : new SolverResult(null, double.PositiveInfinity, status == CpSolverStatus.Infeasible);
        }

        var bookings = choices
            .Where(choice => solver.BooleanValue(choice.Case.Included))
            .Select(choice => new Booking(
                choice.Case.Options.Case.Id,
                choice.Theatres.First(theatre => solver.BooleanValue(theatre.Value)).Key,
                choice.Surgeons.First(surgeon => solver.BooleanValue(surgeon.Value)).Key,
                problem.At(solver.Value(choice.Case.Start))
            )
            {
                Resources =
                [
                    .. choice.Named.Where(resource => solver.BooleanValue(resource.Taken)).Select(resource => resource.Id),
                ],
            });
        return new SolverResult(new Plan([.. bookings]), solver.BestObjectiveBound);
    }

    private IntervalVar SurgeryOf(IntervalCase @case) =>
        _model.NewOptionalFixedSizeIntervalVar(@case.Start, @case.Options.Case.Duration, @case.Included, "");

    private LinearExpr Score(IntervalCase @case) =>
        problem.Objective switch
        {
            Objective.Utilisation => @case.Inside!,
            Objective.Overtime => @case.Inside! - (@case.Options.Held * @case.Included),
            Objective.Wait => @case.Options.Case.Kind == CaseKind.NonElective
                ? problem.MinuteOf(@case.Options.Case.Listed) - @case.Start
                : LinearExpr.Constant(0),
            _ => @case.Included,
        };
}
