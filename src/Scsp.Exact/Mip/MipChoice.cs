using Google.OrTools.LinearSolver;
using Scsp.Exact.Formulation;

namespace Scsp.Exact.Mip;

/// <summary>
/// A case's choice of one theatre, surgeon or resource, with a binary for each run of starts that each can offer.
/// </summary>
internal sealed class MipChoice<TId>
    where TId : notnull
{
    private readonly List<(TId Id, Run Run, Variable Taken)> _runs;
    private readonly Dictionary<TId, LinearExpr> _takes;

    public MipChoice(Solver solver, IReadOnlyDictionary<TId, Starts> offers, Variable included, Variable start)
    {
        _runs = [.. offers.SelectMany(offer => offer.Value.Runs, (offer, run) => (offer.Key, run, solver.MakeBoolVar("")))];
        _takes = _runs.GroupBy(run => run.Id, run => run.Taken).ToDictionary(runs => runs.Key, runs => runs.ToArray().Sum());
        solver.Add(_takes.Values.ToArray().Sum() == included);

        // (19) and (20), and their like for the end of a shift.
        solver.Add(start >= _runs.Select(run => run.Run.First * run.Taken).ToArray().Sum() + (start.Lb() * (1 - included)));
        solver.Add(start <= _runs.Select(run => run.Run.Last * run.Taken).ToArray().Sum() + (start.Ub() * (1 - included)));
    }

    public IEnumerable<TId> Ids => _takes.Keys;

    public LinearExpr Takes(TId id) => _takes[id];

    public TId Chosen() => _runs.MaxBy(run => run.Taken.SolutionValue()).Id;

    public IEnumerable<(Variable, double)> ValuesFor(Func<TId, bool> isChosen, int start) =>
        _runs.Select(run => (run.Taken, isChosen(run.Id) && run.Run.First <= start && start <= run.Run.Last ? 1.0 : 0));
}
