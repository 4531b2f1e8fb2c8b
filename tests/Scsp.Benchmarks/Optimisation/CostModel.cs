using Google.OrTools.Sat;
using Scsp.Core.Model;
using Scsp.Core.Optimisation.Costs;
using Scsp.Core.Optimisation.Searching;
using static Scsp.Core.Optimisation.Costs.CostTerm;

namespace Scsp.Benchmarks.Optimisation;

/// <summary>The optimiser's own cost as a CP-SAT model, for a snapshot with certain durations and no add-ons or limits.</summary>
internal sealed class CostModel
{
    /// <summary>A non-elective may be put off by so many days at most.</summary>
    private const int Days = 3;

    /// <summary>The best of four settings tried. A full presolve would use up most of the time.</summary>
    private const string Parameters = "num_workers:2 max_presolve_iterations:1 cp_model_probing_level:0 symmetry_level:0";

    private readonly CpModel _model = new();
    private readonly LinearExprBuilder _cost = LinearExpr.NewBuilder();
    private readonly Dictionary<Diary, List<IntervalVar>> _uses = [];
    private readonly List<(
        Job Job,
        IntVar Start,
        Dictionary<Diary, BoolVar> Theatres,
        Dictionary<Diary, BoolVar> Surgeons
    )> _jobs = [];
    private readonly Problem _problem;
    private readonly int _now;

    /// <summary>The problem's plan is the solver's hint, and must book every case.</summary>
    public CostModel(Problem problem)
    {
        (_problem, _now) = (problem, problem.Snapshot.Now.Minutes);
        foreach (var job in problem.Jobs)
        {
            Add(job, problem.Start[job.Index]!.Value);
        }

        foreach (var uses in _uses.Values)
        {
            _model.AddNoOverlap(uses);
        }

        _model.Minimize(_cost);
        CompleteHint();
    }

    /// <returns>Null if no plan was found in the time.</returns>
    public (Plan Plan, double Cost, bool IsOptimal)? Solve(double seconds)
    {
        var solver = new CpSolver
        {
            StringParameters = FormattableString.Invariant($"max_time_in_seconds:{seconds} {Parameters}"),
        };
        var status = solver.Solve(_model);
        string Chosen(Dictionary<Diary, BoolVar> diaries) => diaries.Single(diary => solver.BooleanValue(diary.Value)).Key.Id;
        return status is not (CpSolverStatus.Optimal or CpSolverStatus.Feasible)
            ? null
            : (
                new([
                    .. _jobs.Select(each => new Booking(
                        each.Job.Case.Id,
                        new(Chosen(each.Theatres)),
                        new(Chosen(each.Surgeons)),
                        new(_now + (int)solver.Value(each.Start))
                    )),
                ]),
                solver.ObjectiveValue / Sum.Scale,
                status == CpSolverStatus.Optimal
            );
    }

    // With a value for every variable, the solver has the repair as its first solution at once. This is not counted in its time.
    private void CompleteHint()
    {
        var solver = new CpSolver { StringParameters = "fix_variables_to_their_hinted_value:true num_workers:1" };
        if (solver.Solve(_model) != CpSolverStatus.Optimal)
        {
            throw new InvalidOperationException("The model does not admit the simple repair.");
        }

        _model.ClearHints();
        _model.Model.SolutionHint = new()
        {
            Vars = { Enumerable.Range(0, solver.Response!.Solution.Count) },
            Values = { solver.Response.Solution },
        };
    }

    private void Add(Job job, Position hint)
    {
        var (first, last) = job.IsHeld
            ? (hint.Start, hint.Start)
            : (Math.Min(job.Earliest, hint.Start), Math.Max(Math.Min(job.Latest, _now + ((Days - 1) * 1440)), hint.Start));
        var start = _model.NewIntVar(first - _now, last - _now, "");
        _model.AddHint(start, hint.Start - _now);
        var theatres = Choose(job, job.IsHeld ? [hint.Theatre] : job.Theatres, hint.Theatre, start, first, last);
        var surgeons = Choose(job, job.IsHeld ? [hint.Surgeon] : job.Surgeons, hint.Surgeon, start, first, last);
        _jobs.Add((job, start, theatres, surgeons));

        var (begin, inside) = (start - job.Setup, LinearExpr.NewBuilder());
        for (var day = 0; day < Days; day++)
        {
            var open = _problem.Snapshot.Hospital.Calendar.Day(_problem.Today.Date.AddDays(day)).Open;
            var (opens, closes) = (open.Start.Minutes - _now, open.End.Minutes - _now);
            if (opens + job.Setup <= job.Latest - _now)
            {
                inside.Add(Shared(begin, job.Length, opens, closes));
                Charge(Headroom, Shared(begin, job.Length, closes - OpeningHours.HeadroomMinutes, closes));
                if (job.IsUrgent)
                {
                    Charge(DaytimeWait, Clamp(start, opens, closes) - Math.Clamp(0, opens, closes));
                }
            }
        }

        var overtime = _model.NewIntVar(0, job.Length, "");
        _model.Add(overtime == job.Length - inside);
        Charge(Overtime, overtime);

        var stays = _model.NewBoolVar("");
        _model.AddBoolAnd([Literal(theatres, job.UsualTheatre), Literal(surgeons, job.UsualSurgeon)]).OnlyEnforceIf(stays);
        if (job.Published is { } published)
        {
            var isSame = Holds(start == published.Start - _now);
            _model.AddImplication(isSame, stays);
            Charge(Edit, 1 - isSame);
        }

        if (job.IsUrgent)
        {
            PriceWaiting(job, start);
        }
        else
        {
            PriceChanges(job, start, stays, theatres);
        }
    }

    private void PriceWaiting(Job job, IntVar start)
    {
        var due = job.Due - _now;
        Charge(EmergencyWait, start);
        Charge(DeadlineMargin, Clamp(start, due - Pricing.MarginMinutes, due) - (due - Pricing.MarginMinutes));
        Charge(MissedDeadline, 1 - Holds(start <= due));
        Charge(Lateness, Clamp(start, due, due + 100_000) - due);
    }

    private void PriceChanges(Job job, IntVar start, BoolVar stays, Dictionary<Diary, BoolVar> theatres)
    {
        var (shift, isRetimed) = (_model.NewIntVar(0, 100_000, ""), _model.NewBoolVar(""));
        _model.AddAbsEquality(shift, start - (job.Told!.Value - _now));
        _model.Add(shift < Pricing.RetimingMinutes).OnlyEnforceIf([stays, isRetimed.Not()]);
        Charge(Reassignment, 1 - stays);
        Charge(Shift, shift);
        var told = job.Told.Value - _now;
        Charge(ElectiveDelay, Clamp(start, told, told + 100_000) - told);
        Charge(EarlyCall, told - Clamp(start, told - 100_000, told));
        Charge(Retiming, isRetimed);
        Charge(
            ReservedTime,
            LinearExpr.Sum(theatres.Where(theatre => theatre.Key.IsReserved).Select(theatre => theatre.Value)) * job.Length
        );
    }

    // One of some diaries, each with the starts that its shifts, closures and surgery under way leave.
    private Dictionary<Diary, BoolVar> Choose(Job job, Diary[] diaries, Diary hint, IntVar start, int first, int last)
    {
        Dictionary<Diary, BoolVar> chosen = [];
        foreach (var diary in diaries.Append(hint).Distinct())
        {
            var starts = Enumerable
                .Range(first, last - first + 1)
                .Where(time => job.IsHeld || (diary.FirstOnDuty(job, time) == time && diary.Clear(job, time, diary) == time))
                .Select(time => (long)time - _now)
                .ToArray();
            if (starts.Length > 0)
            {
                var isUsed = chosen[diary] = _model.NewBoolVar("");
                _model.AddHint(isUsed, diary == hint);
                _model.AddLinearExpressionInDomain(start, Google.OrTools.Util.Domain.FromValues(starts)).OnlyEnforceIf(isUsed);
                _uses.TryAdd(diary, []);
                _uses[diary].Add(_model.NewOptionalFixedSizeIntervalVar(start - job.Setup, job.Length, isUsed, ""));
            }
        }

        _model.AddExactlyOne(chosen.Values);
        return chosen;
    }

    private ILiteral Literal(Dictionary<Diary, BoolVar> diaries, Diary? diary) =>
        diary is null ? _model.TrueLiteral() : diaries.GetValueOrDefault(diary) ?? _model.FalseLiteral();

    private BoolVar Holds(BoundedLinearExpression condition)
    {
        var holds = _model.NewBoolVar("");
        _model.Add(condition).OnlyEnforceIf(holds);
        return holds;
    }

    private IntVar Shared(LinearExpr begin, int length, int from, int to)
    {
        var (overlap, shared) = (_model.NewIntVar(-100_000, length, ""), _model.NewIntVar(0, length, ""));
        _model.AddMinEquality(overlap, [LinearExpr.Constant(Math.Min(length, to - from)), begin + length - from, to - begin]);
        _model.AddMaxEquality(shared, [overlap, LinearExpr.Constant(0)]);
        return shared;
    }

    private IntVar Clamp(LinearExpr value, int least, int most)
    {
        var (raised, clamped) = (_model.NewIntVar(least, 1_000_000, ""), _model.NewIntVar(least, most, ""));
        _model.AddMaxEquality(raised, [value, LinearExpr.Constant(least)]);
        _model.AddMinEquality(clamped, [raised, LinearExpr.Constant(most)]);
        return clamped;
    }

    private long Weight(CostTerm term) => (long)Math.Round(_problem.Weights[term] * Sum.Scale);

    private void Charge(CostTerm term, LinearExpr amount) => _cost.AddTerm(amount, Weight(term));
}
